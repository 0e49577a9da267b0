#include "cts1/encoder.hpp"

#include "base/crc.hpp"

namespace groundpipe::cts1 {

Bytes encode_packet(PacketType type, ByteView content) {
    Bytes packet;
    append_be(packet, downlink_header);
    packet.push_back(static_cast<std::uint8_t>(type));
    append(packet, content);
    append_be(packet, crc32c(packet));
    return packet;
}

Bytes encode_log(std::string_view line) {
    return encode_packet(PacketType::log, as_bytes((std::string(line) + '\n').substr(0, max_content)));
}

std::vector<Bytes> encode_response(std::uint64_t tssent, std::uint8_t code, std::uint16_t duration_ms,
                                   std::string_view text) {
    constexpr std::size_t part_size = max_content - response_header_size;
    const std::string whole = std::string(text.substr(0, max_response_text)) + '\0';
    std::vector<Bytes> packets((whole.size() + part_size - 1) / part_size);
    for (std::size_t index = 0; index < packets.size(); ++index) {
        Bytes content;
        append_le(content, tssent);
        content.push_back(code);
        append_le(content, duration_ms);
        content.push_back(static_cast<std::uint8_t>(index + 1));
        content.push_back(static_cast<std::uint8_t>(packets.size()));
        append(content, as_bytes(std::string_view(whole).substr(index * part_size, part_size)));
        packets[index] = encode_packet(PacketType::response, content);
    }
    return packets;
}

Bytes encode_chunk(const FileChunk& chunk) {
    Bytes content;
    if (chunk.layout == Layout::sequenced) {
        content = {static_cast<std::uint8_t>(chunk.seq), static_cast<std::uint8_t>(chunk.total)};
    }
    append_le(content, chunk.offset);
    append(content, chunk.data);
    return encode_packet(PacketType::file_chunk, content);
}

}  // namespace groundpipe::cts1
