// Downlink packets as the firmware sends them, with their CRC.
#pragma once

#include "cts1/record.hpp"

namespace groundpipe::cts1 {

[[nodiscard]] Bytes encode_packet(PacketType type, ByteView content);
/// Adds the LF, and cuts the line to one packet.
[[nodiscard]] Bytes encode_log(std::string_view line);
[[nodiscard]] std::vector<Bytes> encode_response(std::uint64_t tssent, std::uint8_t code, std::uint16_t duration_ms,
                                                 std::string_view text);
[[nodiscard]] Bytes encode_chunk(const FileChunk& chunk);

}  // namespace groundpipe::cts1
