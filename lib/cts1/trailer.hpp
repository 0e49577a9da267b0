// The CRCs that can end a CSP packet: the radio's, over header and data, and libcsp's, over the data alone.
#pragma once

#include "framing/csp.hpp"

namespace groundpipe::cts1 {

using csp::has_either_crc;
using csp::has_libcsp_crc;

/// Without the good CRCs at its end. libcsp's KISS adds its own even to a packet that still has the radio's.
[[nodiscard]] ByteView without_crcs(ByteView packet);

}  // namespace groundpipe::cts1
