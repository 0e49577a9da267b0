// Keeps one Hamlib daemon on a pass, in a thread of its own, so that a daemon which is slow or absent holds up
// nothing else.
#pragma once

#include <functional>

#include "base/error.hpp"
#include "link/hamlib.hpp"

namespace groundpipe::link {

class Follower {
public:
    struct Duty {
        /// "rotator" or "radio".
        std::string name;
        std::string address;
        /// Sets the device for this moment, and gives the wall time at which it is next due. It is told whether the
        /// connection is new. It may outlive the Follower, so it must own all that it uses.
        std::function<Millis(Hamlib& daemon, bool is_new, const Notify& note)> update;
    };

    explicit Follower(Duty duty);
    Follower(const Follower&) = delete;
    Follower& operator=(const Follower&) = delete;
    ~Follower();

    /// What has gone wrong, or come right, since the last call.
    [[nodiscard]] std::vector<std::string> take_notes();
    /// Gives a command that is under way a moment to end. Returns why the device is not following, or "".
    [[nodiscard]] std::string stop();

private:
    struct Shared;
    std::shared_ptr<Shared> shared_;
};

}  // namespace groundpipe::link
