// What is known of each command, as the sum of the events in the journal.
#pragma once

#include <deque>
#include <optional>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "base/time.hpp"

namespace groundpipe::pass {

/// In order of how much is known; a status never goes back, except from `sent` when a new attempt starts.
enum class Status { unconfirmed, sent, scheduled, received, ok, failed };

/// In the order of the enumerators.
inline const std::vector<std::string_view> status_names{"unconfirmed", "sent", "scheduled",
                                                        "received",    "ok",   "failed"};

[[nodiscard]] inline std::string_view name_of(Status status) {
    return status_names[static_cast<std::size_t>(status)];
}

struct Event {
    enum class Kind {
        start,   ///< A run of tc-send begins.
        send,    ///< The intent to send, on disk before the first byte.
        status,  ///< Something was learnt of a command.
        beacon,  ///< The satellite's uptime, from which reboots are seen.
        reboot,  ///< A command that restarts the satellite is about to go.
        end,     ///< The run ended in good order.
    };

    Kind kind = Kind::start;
    Millis time = 0;
    std::string run;
    std::string id;
    std::string command;
    std::uint64_t tssent = 0;
    std::uint64_t tsexec = 0;
    Status status = Status::unconfirmed;
    std::optional<unsigned> code;
    std::string text;
    Millis uptime = 0;
};

/// A point in the history, both by count and by clock.
struct Mark {
    std::uint64_t reboots = 0;
    Millis time = 0;
};

struct Entry {
    std::string id;
    std::string command;
    std::uint64_t tssent = 0;
    std::uint64_t tsexec = 0;
    unsigned attempts = 0;
    Status status = Status::unconfirmed;
    std::optional<unsigned> code;
    std::string text;
    Mark first_attempt;
    Millis last_attempt = 0;
    std::string last_run;
    /// How many commands with a tssent had gone before it.
    std::size_t ordinal = 0;

    [[nodiscard]] bool answered() const { return status >= Status::ok; }
};

class Ledger {
public:
    void apply(const Event& event);

    [[nodiscard]] const std::deque<Entry>& entries() const { return entries_; }
    [[nodiscard]] const Entry* find(std::string_view id) const;
    /// The latest entry whose id is `stem`, a hyphen, and a run.
    [[nodiscard]] const Entry* find_latest(std::string_view stem) const;

    [[nodiscard]] Mark mark(Millis now) const { return {reboots_, now}; }
    [[nodiscard]] bool rebooted_since(const Mark& mark) const {
        return reboots_ > mark.reboots || booted_ > mark.time;
    }
    /// Whether so many commands have followed that the satellite no longer remembers this one's tssent.
    [[nodiscard]] bool crowded_out(const Entry& entry) const;
    [[nodiscard]] bool ended(const std::string& run) const { return ended_.contains(run); }

private:
    void add_attempt(const Event& event);

    std::deque<Entry> entries_;
    std::unordered_map<std::string_view, Entry*> by_id_;
    std::unordered_set<std::string> ended_;
    std::size_t stamped_ = 0;
    std::uint64_t reboots_ = 0;
    Millis uptime_ = 0;
    Millis booted_ = INT64_MIN;
};

}  // namespace groundpipe::pass
