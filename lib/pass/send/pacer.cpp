#include "pass/send/pacer.hpp"

#include <algorithm>

namespace groundpipe::pass {
namespace {

constexpr Millis default_gap = 250;
// The flight computer's 400 ms, and a margin for jitter on both sides.
constexpr Millis window = 420;

}  // namespace

Millis Pacer::ready_at(std::size_t size) const {
    if (recent_.empty()) {
        return 0;
    }
    // The clock counts whole milliseconds, so one more makes a gap at least as long as asked.
    if (gap_) {
        return recent_.back().first + *gap_ + (*gap_ > 0 ? 1 : 0);
    }
    Millis ready = recent_.back().first + default_gap + 1;
    for (auto frame = recent_.rbegin(); frame != recent_.rend(); ++frame) {
        size += frame->second;
        if (size > window_bytes) {
            // A frame larger than the window goes in one piece, and is given as many windows as it fills.
            ready = std::max(ready, frame->first + window * static_cast<Millis>((frame->second + window_bytes - 1) /
                                                                                window_bytes));
        }
    }
    return ready;
}

void Pacer::sent(std::size_t size, Millis time) {
    recent_.emplace_back(time, size);
    if (recent_.size() > window / default_gap + 1) {
        recent_.pop_front();
    }
}

}  // namespace groundpipe::pass
