// Where one run keeps what it hears and reports. What sat-sim sent never mixes with what the satellite did.
#pragma once

#include "base/error.hpp"
#include "pass/folder/pass_folder.hpp"

namespace groundpipe::pass {

class Workplace {
public:
    /// A rehearsal uses the folder itself until the first real run, which moves its results to rehearsal/. Later
    /// rehearsals work there.
    Workplace(const PassFolder& folder, bool simulated);

    [[nodiscard]] std::string path(std::string_view name) const;

    [[nodiscard]] File new_downlink() const;
    /// Those of this link, the oldest first.
    [[nodiscard]] std::vector<std::string> downlinks() const;

    /// The file whose deletion releases a failed plan.
    [[nodiscard]] std::string marker() const { return path("failed"); }
    void write_marker(const std::string& failures) const;

    /// The folder to rebuild files in, given the one that was asked for, if any. `note` hears of a surprise.
    [[nodiscard]] std::string claim_files(const std::string& asked, const Notify& note) const;

private:
    void set_rehearsal_aside() const;
    [[nodiscard]] std::string rehearsal_path(std::string_view name) const;

    const PassFolder& folder_;
    bool simulated_;
    std::string dir_;
};

}  // namespace groundpipe::pass
