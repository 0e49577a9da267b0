// An AX.25 frame, as KISS carries it:  destination (7) | source (7) | up to 8 digipeaters (7 each) | control |
// PID, in UI and I frames | information
// An address is six characters, each shifted left by one, then: C or H 1 | reserved 2 | SSID 4 | last address 1.
#pragma once

#include "framing/layer.hpp"

namespace groundpipe::ax25 {

struct Address {
    std::string call;
    unsigned ssid = 0;

    /// CALL or CALL-SSID, in any case. Throws InputError.
    [[nodiscard]] static Address parse(std::string_view text);
    /// Without an SSID of 0.
    [[nodiscard]] std::string text() const;
};

/// The frame, if its header could hardly be anything else. For input whose layers nobody has named.
[[nodiscard]] std::optional<framing::Frame> recognise(ByteView bytes);

}  // namespace groundpipe::ax25
