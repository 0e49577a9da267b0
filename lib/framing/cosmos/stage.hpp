// One step of reading: it takes a stream or whole frames, and passes packets on.
#pragma once

#include "framing/layer.hpp"

namespace groundpipe::cosmos {

class Stage {
public:
    virtual ~Stage() = default;

    virtual void feed(ByteView bytes, const framing::Sink& sink) = 0;
    /// The bytes are all that there is, as a datagram or another layer's frame is.
    virtual void take_whole(ByteView bytes, const framing::Sink& sink) = 0;
    virtual void idle(const framing::Sink& sink) = 0;
    virtual void finish(const framing::Sink& sink) = 0;

    /// Whether what the stage before it passes on is a whole frame to it.
    [[nodiscard]] virtual bool wants_whole_frames() const = 0;
};

}  // namespace groundpipe::cosmos
