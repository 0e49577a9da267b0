// Reads a downlink whose layers are known, and takes them off.
#pragma once

#include "capture/reader.hpp"
#include "framing/kinds.hpp"

namespace groundpipe::capture {

/// Raw input and bits are a stream in the outermost layer. The other formats hold a frame at a time, from which a
/// station may have taken the layers that only carried it. Throws UsageError.
[[nodiscard]] std::unique_ptr<Reader> make_layered_reader(Format format, const framing::Layering& layering,
                                                          const framing::Context& context,
                                                          const Listener& listener);

/// Whether each datagram is a frame, and not a piece of a stream.
[[nodiscard]] inline bool datagrams_are_frames(const framing::Layering& layering) {
    return layering.layers.empty() || !layering.layers.back()->is_carrier;
}

}  // namespace groundpipe::capture
