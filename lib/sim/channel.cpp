#include "sim/channel.hpp"

namespace groundpipe::sim {

// The standard distributions differ between libraries; a seed must not.
bool Channel::happens(double probability) { return static_cast<double>(random_() >> 11U) * 0x1p-53 < probability; }

void Channel::launch(ByteView frame, Millis now) {
    if (happens(options_.loss)) {
        return;
    }
    for (int copies = happens(options_.duplication) ? 2 : 1; copies > 0; --copies) {
        const auto jitter = static_cast<Millis>(random_() % (options_.jitter + 1));
        on_the_way_.emplace(now + options_.latency + jitter, to_bytes(frame));
    }
}

std::optional<Bytes> Channel::take(Millis due) {
    if (on_the_way_.empty() || on_the_way_.begin()->first > due) {
        return std::nullopt;
    }
    return std::move(on_the_way_.extract(on_the_way_.begin()).mapped());
}

Bytes Channel::take_all(Millis due) {
    Bytes arrived;
    while (const std::optional<Bytes> frame = take(due)) {
        append(arrived, *frame);
    }
    return arrived;
}

std::optional<Millis> Channel::next_arrival() const {
    return on_the_way_.empty() ? std::nullopt : std::optional(on_the_way_.begin()->first);
}

}  // namespace groundpipe::sim
