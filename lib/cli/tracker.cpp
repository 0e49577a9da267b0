#include "cli/tracker.hpp"

#include <algorithm>

namespace groundpipe::cli {
namespace {

// Before AOS the start is given again this often, in case a daemon has been restarted.
constexpr Millis idle_period = 5000;

Millis next_due(const orbit::Track& track, std::size_t index) {
    const Millis soon = wall_clock() + idle_period;
    return index + 1 < track.fixes().size() ? std::min(track.fixes()[index + 1].time, soon) : soon;
}

class RotatorDuty {
public:
    RotatorDuty(const Devices& devices, orbit::Track track) : mast_(devices.mast), track_(std::move(track)) {}

    Millis operator()(link::Hamlib& daemon, bool is_new, const Notify& note) {
        if (is_new) {
            const orbit::RotatorLimits driver = daemon.rotator_limits();
            plan(mast_ ? orbit::narrowed(driver, *mast_) : driver, note);
        }
        const std::size_t index = track_.index_at(wall_clock());
        daemon.point(path_[index]);
        return next_due(track_, index);
    }

private:
    // Always from AOS, so that a run which takes over from another stays on the same turn.
    void plan(const orbit::RotatorLimits& limits, const Notify& note) {
        if (limits == planned_for_) {
            return;
        }
        planned_for_ = limits;
        orbit::Steering steering = orbit::plan_steering(track_.pointings(), limits);
        path_ = std::move(steering.path);
        if (!steering.shortfall.empty()) {
            note(steering.shortfall);
        }
    }

    std::optional<orbit::RotatorLimits> mast_;
    orbit::Track track_;
    std::optional<orbit::RotatorLimits> planned_for_;
    std::vector<orbit::Pointing> path_;
};

struct RadioDuty {
    Millis operator()(link::Hamlib& daemon, bool /*is_new*/, const Notify& /*note*/) const {
        const std::size_t index = track.index_at(wall_clock());
        const orbit::Look& look = track.fixes()[index].look;
        if (devices.downlink_hz) {
            daemon.tune_receiver(look.downlink_hz(*devices.downlink_hz));
        }
        if (devices.uplink_hz) {
            daemon.tune_transmitter(look.uplink_hz(*devices.uplink_hz));
        }
        return next_due(track, index);
    }

    Devices devices;
    orbit::Track track;
};

}  // namespace

Tracker::Tracker(const Devices& devices, const orbit::Track& track) {
    if (!devices.rotator.empty()) {
        followers_.emplace_back(link::Follower::Duty{"rotator", devices.rotator, RotatorDuty(devices, track)});
    }
    if (!devices.radio.empty()) {
        followers_.emplace_back(link::Follower::Duty{"radio", devices.radio, RadioDuty{devices, track}});
    }
}

std::vector<std::string> Tracker::take_notes() {
    std::vector<std::string> notes;
    for (link::Follower& follower : followers_) {
        std::ranges::move(follower.take_notes(), std::back_inserter(notes));
    }
    return notes;
}

std::vector<std::string> Tracker::stop() {
    std::vector<std::string> faults;
    for (link::Follower& follower : followers_) {
        if (std::string fault = follower.stop(); !fault.empty()) {
            faults.push_back(std::move(fault));
        }
    }
    return faults;
}

}  // namespace groundpipe::cli
