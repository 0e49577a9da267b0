#pragma once

#include "base/bytes.hpp"

namespace groundpipe {

/// CRC-32C (Castagnoli).
[[nodiscard]] std::uint32_t crc32c(ByteView bytes);

/// Whether changing one byte, of `bytes` or of `stated`, would make `stated` their CRC-32C.
/// Unrelated bytes pass about once in 80,000 tries at 200 bytes.
[[nodiscard]] bool crc32c_one_byte_off(ByteView bytes, std::uint32_t stated);

/// CRC-16/X-25.
[[nodiscard]] std::uint16_t crc16_x25(ByteView bytes);

/// The CRC-32 of NovAtel logs: the IEEE polynomial, starting from zero, not inverted.
[[nodiscard]] std::uint32_t crc32_novatel(ByteView bytes);

namespace portable {
[[nodiscard]] std::uint32_t crc32c(ByteView bytes);
}

}  // namespace groundpipe
