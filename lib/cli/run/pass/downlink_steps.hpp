// The tools that work on a pass's downlink once it is on disk.
#pragma once

#include "cli/process.hpp"
#include "cli/run/pass/request.hpp"

namespace groundpipe::cli {

/// Their output goes to files in `dir`, and what they say to its decode.log. Each throws IoError.
class DownlinkSteps {
public:
    DownlinkSteps(const PassRequest& request, std::string dir, bool simulated)
        : request_(request), dir_(std::move(dir)), simulated_(simulated) {}

    /// Starts the log afresh.
    [[nodiscard]] Outcome decode(const std::string& mission);
    [[nodiscard]] Outcome add_to_journal();
    /// Both of those, before anything is sent: an earlier run may have heard a failure or a reboot that it could
    /// not journal.
    void recover(const std::string& mission);

    [[nodiscard]] Outcome rebuild_files(const std::string& files_dir);
    /// Writes fetch.plan.
    [[nodiscard]] Outcome request_gaps(const std::string& files_dir, const std::vector<std::string>& options = {});

    [[nodiscard]] Outcome run(std::vector<std::string> words, std::string_view output);

private:
    [[nodiscard]] std::string path(std::string_view name) const { return fmt::format("{}/{}", dir_, name); }

    const PassRequest& request_;
    std::string dir_;
    bool simulated_;
    File log_;
};

}  // namespace groundpipe::cli
