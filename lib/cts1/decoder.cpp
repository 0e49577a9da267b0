#include "cts1/decoder.hpp"

#include <fmt/core.h>

#include "cts1/trailer.hpp"

namespace groundpipe::cts1 {
namespace {

constexpr std::size_t header_size = sizeof downlink_header;

using Body = decltype(Record::body);

Body read_response(ByteView content, ByteView packet) {
    if (content.size() <= response_header_size) {
        return Damage{fmt::format("a response needs more than {} bytes after its type; this has {}",
                                  response_header_size, content.size()),
                      packet};
    }
    Response response{load_le<std::uint64_t>(content), content[8], load_le<std::uint16_t>(content, 9), content[12],
                      content[11]};
    response.text = as_text(content.subspan(response_header_size));
    if (response.part < 1 || response.part > response.parts) {
        return Damage{fmt::format("a response claims to be part {} of {}", response.part, response.parts), packet};
    }
    if (response.part == response.parts && !response.text.ends_with('\0')) {
        return Damage{"the last part of a response lacks its closing NUL: it is cut short, or its CRC is wrong",
                      packet};
    }
    response.text = response.text.substr(0, response.text.find_last_not_of('\0') + 1);
    return response;
}

Log read_log(ByteView content) {
    std::string_view line = as_text(content);
    line.remove_suffix(line.ends_with("\r\n") ? 2 : line.ends_with('\n') ? 1 : 0);
    return parse_log(line);
}

// Any four bytes unpack as a CSP header, so something else must show that they are one.
bool is_csp(ByteView packet) {
    const bool carries_command = as_text(packet.subspan(header_size)).starts_with("CTS1+");
    return has_downlink_header(packet) || carries_command || has_either_crc(packet);
}

}  // namespace

void Decoder::read_body(ByteView payload, ByteView packet, Record& record) {
    const PacketType type{payload[0]};
    const ByteView content = payload.subspan(1);
    if (!is_known(type)) {
        record.body = Unknown{packet};
    } else if (content.size() > max_content + 1) {
        record.body = Damage{
            fmt::format("{} bytes follow the type; the limit is {}", content.size(), max_content + 1), packet};
    } else if (type == PacketType::log) {
        record.body = read_log(content);
    } else if (type == PacketType::response) {
        record.body = read_response(content, packet);
    } else if (type != PacketType::file_chunk) {
        if (type >= PacketType::beacon_extended) {
            chunks_.saw_flight_firmware();
        }
        record.body = Beacon{payload};
    } else if (const auto chunk = chunks_.read(content)) {
        record.body = *chunk;
    } else {
        record.body = Damage{"a file chunk is too short to hold its offset", packet};
    }
}

Record Decoder::decode(ByteView packet, const Origin& origin) {
    Record record{Unknown{packet}, origin};
    const bool bare = origin.may_be_bare && !packet.empty() && is_known(PacketType{packet[0]});
    if (bare) {
        read_body(packet, packet, record);
        return record;
    }
    using Verdict = CrcJudge::Verdict;
    const Verdict verdict = policy_ == CrcPolicy::automatic ? judge_.judge(packet, origin.station)
                            : policy_ == CrcPolicy::none    ? Verdict::absent
                            : has_either_crc(packet)        ? Verdict::ok
                                                            : Verdict::wrong;
    ByteView checked = packet;
    if (verdict == Verdict::ok) {
        const bool has_only_radio_crc = policy_ == CrcPolicy::automatic && !judge_.found_libcsp_crc();
        checked = has_only_radio_crc ? packet.first(packet.size() - crc_size) : without_crcs(packet);
    }
    if (checked.size() >= header_size && is_csp(packet)) {
        record.csp = load_be<std::uint32_t>(checked);
    }
    if (verdict == Verdict::wrong) {
        record.body =
            Damage{policy_ == CrcPolicy::require ? "the CRC is wrong or missing" : "the CRC is wrong", packet};
        return record;
    }
    record.crc = verdict == Verdict::ok ? Crc::ok : Crc::absent;
    if (checked.size() <= header_size) {
        record.body =
            Damage{fmt::format("{} bytes are too short for a CSP header and a type", checked.size()), packet};
    } else if (has_downlink_header(checked)) {
        read_body(checked.subspan(header_size), packet, record);
    }
    return record;
}

}  // namespace groundpipe::cts1
