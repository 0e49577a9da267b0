#include "pass/send/boot_history.hpp"

#include <algorithm>
#include <cstdlib>

namespace groundpipe::pass {

void BootHistory::beacon(Millis time, Millis uptime) {
    if (uptime < uptime_) {
        ++reboots_;
    }
    uptime_ = uptime;
    last_beacon_ = time;
    // Between two passes the uptime may have risen past its old value, so the time of boot counts too.
    recorded_beacon(time, uptime);
}

void BootHistory::recorded_beacon(Millis time, Millis uptime) {
    booted_ = std::max(booted_, time - uptime);
    uptimes_.insert(uptime);
}

void BootHistory::restart_sent(const std::string& id, Millis time, Millis run_at) {
    const bool scheduled = run_at > time;
    if (!scheduled) {
        ++reboots_;
    }
    restarts_.push_back({id, std::max(time, run_at), scheduled});
}

void BootHistory::restart_withdrawn(const std::string& id) {
    const auto latest =
        std::find_if(restarts_.rbegin(), restarts_.rend(), [&](const Restart& each) { return each.id == id; });
    if (latest != restarts_.rend()) {
        restarts_.erase(std::next(latest).base());
    }
}

bool BootHistory::rebooted_since(const Mark& mark, Millis now) const {
    if (reboots_ > mark.reboots || booted_ > mark.time) {
        return true;
    }
    return std::any_of(restarts_.begin(), restarts_.end(), [&](const Restart& each) {
        const Millis surely_done = each.time + restart_margin;
        return each.scheduled && mark.time < surely_done && surely_done <= now;
    });
}

bool BootHistory::restart_near(Millis now) const {
    return std::any_of(restarts_.begin(), restarts_.end(), [&](const Restart& each) {
        return each.scheduled && std::abs(each.time - now) <= restart_margin;
    });
}

bool BootHistory::reboot_between(Millis from, Millis to) const {
    const auto is_between = [&](Millis time) { return from < time && time < to; };
    return is_between(booted_) || std::any_of(restarts_.begin(), restarts_.end(),
                                              [&](const Restart& each) { return is_between(each.time); });
}

}  // namespace groundpipe::pass
