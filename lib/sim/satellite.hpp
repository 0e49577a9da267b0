#pragma once

#include <random>

#include "framing/unwrap.hpp"
#include "sim/channel.hpp"
#include "sim/computer.hpp"

namespace groundpipe::sim {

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
    void deliver(Millis due, Millis now);

    Computer& computer_;
    Channel up_;
    Channel down_;
    Bytes partial_;
    Millis last_input_ = 0;
    framing::Unwrapper unwrapper_;
};

}  // namespace groundpipe::sim
