// A CTS-SAT-1 downlink packet:  CSP header C2 A2 8A 00 | type (1) | content | CRC-32C (4, unless a station strips
// it) Content, little-endian:
//   response     tssent (8) | code | duration in ms (2) | part | parts | text, with a NUL in the last part
//   log          a line that ends in LF unless it was cut
//   file chunk   seq | total | offset (4) | data   (layout `sequenced`)   or   offset (4) | data   (layout
//   `offset`)
#pragma once

#include <optional>

#include "base/bytes.hpp"

namespace groundpipe::cts1 {

inline constexpr std::uint32_t downlink_header = 0xC2A28A00;
inline constexpr std::size_t crc_size = 4;

enum class PacketType : std::uint8_t {
    beacon = 0x01,
    beacon_peripheral = 0x02,
    log = 0x03,
    response = 0x04,
    file_chunk = 0x10,
    beacon_extended = 0x20,
    beacon_extended_v5 = 0x21,
    gnss_sample = 0x30,
};

/// What the firmware sends after the type byte. The specification allows one byte more.
inline constexpr std::size_t max_content = 199;
inline constexpr std::size_t response_header_size = 13;
inline constexpr std::size_t max_response_text = 2047;

enum class Layout { sequenced, offset };

[[nodiscard]] constexpr std::size_t chunk_header_size(Layout layout) { return layout == Layout::sequenced ? 6 : 4; }
[[nodiscard]] constexpr std::size_t chunk_size(Layout layout) { return max_content - chunk_header_size(layout); }
/// The most that one download request gives.
inline constexpr std::uint64_t max_request_size = 1'000'000;

inline constexpr std::string_view repeated_tssent_message = "Telecommand skipped due to repeated tssent.";
inline constexpr std::string_view download_complete_message = "Bulk downlink complete. ";

[[nodiscard]] constexpr bool is_known(PacketType type) {
    using enum PacketType;
    return (type >= beacon && type <= response) || type == file_chunk || type == beacon_extended ||
           type == beacon_extended_v5 || type == gnss_sample;
}

/// Whether a layout of this type has this many bytes, the type byte included.
[[nodiscard]] constexpr bool is_layout_size(PacketType type, std::size_t size) {
    using enum PacketType;
    return type == beacon        ? size == 24 || size == 130
           : type == gnss_sample ? size == 149
                                 : (type == beacon_extended || type == beacon_extended_v5) && size == 198;
}

[[nodiscard]] inline bool has_downlink_header(ByteView packet) {
    return packet.size() >= sizeof downlink_header && load_be<std::uint32_t>(packet) == downlink_header;
}

}  // namespace groundpipe::cts1
