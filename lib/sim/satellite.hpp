#pragma once

#include <random>

#include "framing/unwrap.hpp"
#include "sim/computer.hpp"

namespace groundpipe::sim {

/// What the link does to each frame, in each direction.
struct LinkOptions {
    double loss = 0;
    double duplication = 0;
    Millis latency = 0;
    /// A further delay of up to this much, which can reorder frames.
    Millis jitter = 0;
    std::uint64_t seed = 1;
};

/// The computer behind a lossy link. It takes bare, Space Server and KISS input, and answers in KISS.
class Satellite {
public:
    Satellite(Computer& computer, const LinkOptions& options);

    void uplink(ByteView bytes, Millis now);
    /// The bytes that reach the ground by `now`.
    [[nodiscard]] Bytes downlink(Millis now);
    /// Delivers and runs what is still on its way up.
    void flush(Millis now);

private:
    struct Direction {
        std::mt19937_64 random;
        std::multimap<Millis, Bytes> on_the_way;
    };

    void launch(Direction& direction, ByteView frame, Millis now) const;
    void deliver(Millis due, Millis now);

    Computer& computer_;
    LinkOptions options_;
    Direction up_;
    Direction down_;
    Bytes partial_;
    Millis last_input_ = 0;
    framing::Unwrapper unwrapper_;
};

}  // namespace groundpipe::sim
