// Steers the rotator and tunes the radio through one pass, in the background.
#pragma once

#include <deque>

#include "cli/devices.hpp"
#include "link/follower.hpp"
#include "orbit/track.hpp"

namespace groundpipe::cli {

class Tracker {
public:
    /// Before AOS both are held at the start of the track.
    Tracker(const Devices& devices, const orbit::Track& track);

    /// What has gone wrong, or come right, since the last call.
    [[nodiscard]] std::vector<std::string> take_notes();
    /// Gives a line for each device that was not following at the end.
    [[nodiscard]] std::vector<std::string> stop();

private:
    std::deque<link::Follower> followers_;
};

}  // namespace groundpipe::cli
