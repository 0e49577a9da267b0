// Where one run keeps what it hears and reports. What sat-sim sent never mixes with what the satellite did.
#pragma once

#include "base/error.hpp"
#include "pass/folder/pass_folder.hpp"

namespace groundpipe::pass {

/// Those of one link in a folder, the oldest first.
[[nodiscard]] std::vector<std::string> downlinks_in(const std::string& dir, bool simulated);
[[nodiscard]] File new_downlink_in(const std::string& dir, bool simulated, Millis now);

/// Gives the folder to rebuild files in: `dir`, unless that would mix a rehearsal's files with real ones. A
/// rehearsal then gets `spare`. `note` hears of a surprise.
[[nodiscard]] std::string claim_files(std::string dir, const std::string& spare, bool simulated,
                                      const Notify& note);

/// "20300101T031200.000Z"
[[nodiscard]] std::string compact_time(Millis time);

class Workplace {
public:
    /// A rehearsal uses the folder itself until the first real run, which moves its results to rehearsal/. Later
    /// rehearsals work there.
    Workplace(const PassFolder& folder, bool simulated);

    [[nodiscard]] const std::string& dir() const { return dir_; }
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
