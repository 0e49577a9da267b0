// What is known of a satellite's reboots, each of which clears its tssents, its guard and its agenda.
#pragma once

#include <string>
#include <unordered_set>
#include <vector>

#include "base/time.hpp"

namespace groundpipe::pass {

/// A point in the history, both by count and by clock.
struct Mark {
    std::uint64_t reboots = 0;
    Millis time = 0;
};

class BootHistory {
public:
    /// How far a scheduled restart may be from its time, as the satellite's clock is not the station's.
    static constexpr Millis restart_margin = 5000;

    /// A beacon that has just arrived.
    void beacon(Millis time, Millis uptime);
    /// A beacon that was made at `time`, and may be older than those already known.
    void recorded_beacon(Millis time, Millis uptime);
    /// The command `id`, which restarts the satellite, goes out at `time`, and runs then or at `run_at`.
    void restart_sent(const std::string& id, Millis time, Millis run_at);
    /// That command never left the station.
    void restart_withdrawn(const std::string& id);

    [[nodiscard]] Mark mark(Millis now) const { return {reboots_, now}; }
    [[nodiscard]] bool rebooted_since(const Mark& mark, Millis now) const;
    /// Whether a scheduled restart may be happening at `now`.
    [[nodiscard]] bool restart_near(Millis now) const;
    /// Whether a reboot is known, or is scheduled, after `from` and before `to`.
    [[nodiscard]] bool reboot_between(Millis from, Millis to) const;

    /// The latest time of boot that a beacon has shown.
    [[nodiscard]] Millis booted() const { return booted_; }
    /// When the latest beacon arrived.
    [[nodiscard]] Millis last_beacon() const { return last_beacon_; }
    [[nodiscard]] bool has_seen(Millis uptime) const { return uptimes_.contains(uptime); }

private:
    struct Restart {
        std::string id;
        Millis time;
        bool scheduled;
    };

    std::uint64_t reboots_ = 0;
    Millis uptime_ = 0;
    Millis booted_ = INT64_MIN;
    Millis last_beacon_ = INT64_MIN;
    std::unordered_set<Millis> uptimes_;
    std::vector<Restart> restarts_;
};

}  // namespace groundpipe::pass
