// COSMOS's protocols as a layer, and two layers that are made of them.
#pragma once

#include "framing/kinds.hpp"

namespace groundpipe::cosmos {

/// Adds nothing. A stream is cut by its pauses and by the definitions.
[[nodiscard]] std::unique_ptr<framing::Layer> make_bare_layer(const framing::Context& context);

/// Reads CCSDS space packets that stand end to end.
[[nodiscard]] std::unique_ptr<framing::Layer> make_space_packet_layer(const framing::Context& context);

}  // namespace groundpipe::cosmos
