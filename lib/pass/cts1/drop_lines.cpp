#include "pass/cts1/drop_lines.hpp"

#include <vector>

namespace groundpipe::pass {

void DropLines::add(const std::string& id, Millis time, bool repeat) {
    while (!attempts_.empty() && attempts_.front().time + round_trip_.longest() <= time) {
        attempts_.pop_front();
    }
    attempts_.push_back({id, time, repeat, repeat});
}

void DropLines::retime_latest(Millis time) { attempts_.back().time = time; }

void DropLines::remove_latest() { attempts_.pop_back(); }

// A line that is due may be as late as any answer. Any other attempt causes one only if the link doubles it or its
// tssent was taken, and is watched for the usual time.
Millis DropLines::quiet_at(const Attempt& attempt) const {
    return attempt.time + (attempt.line_due ? round_trip_.longest() : round_trip_.usual());
}

std::optional<DropLines::Cause> DropLines::explain(Millis now) {
    std::vector<Attempt*> suspects;
    for (Attempt& attempt : attempts_) {
        if (now < quiet_at(attempt)) {
            suspects.push_back(&attempt);
        }
    }
    // With no likelier cause, a slow line is put down to the latest attempt.
    if (suspects.empty() && !attempts_.empty() && now < attempts_.back().time + round_trip_.longest()) {
        suspects.push_back(&attempts_.back());
    }
    if (suspects.empty()) {
        return std::nullopt;
    }
    const Attempt& first = *suspects.front();
    const bool one_cause = std::all_of(suspects.begin(), suspects.end(), [&](const Attempt* each) {
        return each->id == first.id && each->repeat == first.repeat;
    });
    if (!one_cause) {
        return std::nullopt;
    }
    const auto due =
        std::find_if(suspects.begin(), suspects.end(), [](const Attempt* each) { return each->line_due; });
    if (due != suspects.end()) {
        (*due)->line_due = false;
    }
    return Cause{first.id, first.repeat};
}

Millis DropLines::clear_at(const std::string& id) const {
    Millis clear = 0;
    for (const Attempt& attempt : attempts_) {
        if (attempt.id != id || !attempt.repeat) {
            clear = std::max(clear, quiet_at(attempt));
        }
    }
    return clear;
}

}  // namespace groundpipe::pass
