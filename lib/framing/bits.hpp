#pragma once

#include "base/bytes.hpp"

namespace groundpipe::framing {

/// Packs a demodulator's output, one bit a byte as 0 and 1 or as '0' and '1', from the top of each byte of `out`.
/// White space is passed over. Returns the number of bits; throws InputError for any other byte.
std::size_t pack_bits(ByteView unpacked, Bytes& out);

}  // namespace groundpipe::framing
