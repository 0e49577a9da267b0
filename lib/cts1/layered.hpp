// CTS-SAT-1's packets as they come out of named layers.
#pragma once

#include "framing/layer.hpp"

namespace groundpipe::cts1 {

/// The packet, if it is one of its own. A CSP header that a layer took off is put back, as the CRC covers it.
[[nodiscard]] std::optional<Bytes> packet_in(const framing::Frame& frame);

}  // namespace groundpipe::cts1
