// The log line "repeated tssent" names no command. This works out which attempt, if only one, can have caused it.
#pragma once

#include <deque>
#include <string>

#include "pass/send/round_trip.hpp"

namespace groundpipe::pass {

class DropLines {
public:
    struct Cause {
        std::string id;
        /// Otherwise it was the command's first attempt, so its tssent was known from something else.
        bool repeat = false;
    };

    explicit DropLines(const RoundTrip& round_trip) : round_trip_(round_trip) {}

    void add(const std::string& id, Millis time, bool repeat);
    /// The latest attempt has left at `time`, or never did.
    void retime_latest(Millis time);
    void remove_latest();

    /// Takes a line that came at `now`.
    [[nodiscard]] std::optional<Cause> explain(Millis now);
    /// From when a line could come only from a repeat of `id`.
    [[nodiscard]] Millis clear_at(const std::string& id) const;

private:
    struct Attempt {
        std::string id;
        Millis time = 0;
        bool repeat = false;
        /// A repeat that no line has been put down to yet.
        bool line_due = false;
    };

    [[nodiscard]] Millis quiet_at(const Attempt& attempt) const;

    const RoundTrip& round_trip_;
    std::deque<Attempt> attempts_;
};

}  // namespace groundpipe::pass
