// The CRCs that can end a CSP packet: the radio's, over header and data, and libcsp's, over the data alone.
#pragma once

#include "base/bytes.hpp"

namespace groundpipe::cts1 {

[[nodiscard]] bool has_libcsp_crc(ByteView packet);
[[nodiscard]] bool has_either_crc(ByteView packet);

/// Without the good CRCs at its end. libcsp's KISS adds its own even to a packet that still has the radio's.
[[nodiscard]] ByteView without_crcs(ByteView packet);

}  // namespace groundpipe::cts1
