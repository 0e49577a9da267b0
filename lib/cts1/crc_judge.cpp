#include "cts1/crc_judge.hpp"

#include <algorithm>
#include <utility>

#include "base/crc.hpp"
#include "base/text.hpp"
#include "cts1/trailer.hpp"
#include "framing/csp.hpp"

namespace groundpipe::cts1 {
namespace {

constexpr std::size_t type_at = sizeof downlink_header;
constexpr std::size_t max_stations = 4096;

// What a packet's own shape says of its last four bytes.
enum class Shape { stripped, has_crc, either, probably_stripped };

bool is_full(std::size_t content_size) { return content_size == max_content || content_size == max_content + 1; }

bool ends_before_crc(std::string_view text, char terminator) {
    return text.size() > crc_size && text[text.size() - crc_size - 1] == terminator;
}

bool tail_is_text(std::string_view text) {
    text.remove_prefix(text.size() - std::min(text.size(), crc_size));
    return std::all_of(text.begin(), text.end(), [](char c) { return (c >= ' ' && c < 0x7f) || c == '\n'; });
}

Shape shape_of_log(std::string_view text) {
    const bool ended = text.ends_with('\n') || is_full(text.size());
    if (ends_before_crc(text, '\n')) {
        return ended && tail_is_text(text) ? Shape::either : Shape::has_crc;
    }
    return ended ? Shape::stripped : tail_is_text(text) ? Shape::probably_stripped : Shape::either;
}

Shape shape_of_response(ByteView content) {
    if (content.size() <= response_header_size) {
        return Shape::either;
    }
    const std::string_view text = as_text(content.subspan(response_header_size));
    if (ends_before_crc(text, '\0')) {
        return Shape::has_crc;
    }
    return text.ends_with('\0') || is_full(content.size()) ? Shape::stripped : Shape::either;
}

Shape shape_of(PacketType type, ByteView content) {
    if (content.size() > max_content + 1) {
        return Shape::has_crc;
    }
    switch (type) {
        case PacketType::log:
            return shape_of_log(as_text(content));
        case PacketType::response:
            return shape_of_response(content);
        case PacketType::file_chunk:
            return is_full(content.size()) ? Shape::stripped : Shape::either;
        default:
            return is_layout_size(type, 1 + content.size())              ? Shape::stripped
                   : is_layout_size(type, 1 + content.size() - crc_size) ? Shape::has_crc
                                                                         : Shape::either;
    }
}

bool nearly_has_crc(ByteView packet) {
    return packet.size() >= type_at + crc_size &&
           crc32c_one_byte_off(packet.first(packet.size() - crc_size),
                               load_be<std::uint32_t>(packet.last(crc_size)));
}

bool nearly_has_either_crc(ByteView packet) {
    return nearly_has_crc(packet) || nearly_has_crc(packet.subspan(type_at));
}

}  // namespace

bool has_good_crc(ByteView packet) { return csp::has_good_crc(packet); }

CrcJudge::Habit& CrcJudge::habit_of(std::string_view station) {
    if (station.empty()) {
        return unnamed_;
    }
    if (const auto known = stations_.find(station); known != stations_.end()) {
        return known->second;
    }
    if (stations_.size() >= max_stations) {
        stations_.clear();
    }
    return stations_[std::string(station)];
}

CrcJudge::Verdict CrcJudge::judge(ByteView packet, std::string_view station) {
    const bool has_radio_crc = has_good_crc(packet);
    found_libcsp_crc_ = !has_radio_crc && has_libcsp_crc(packet);
    const bool good = has_radio_crc || found_libcsp_crc_;
    if (!has_downlink_header(packet) || packet.size() == type_at) {
        return good ? Verdict::ok : nearly_has_crc(packet) ? Verdict::wrong : Verdict::absent;
    }
    Habit& habit = habit_of(station);
    const bool same_type = std::exchange(habit.last_type, packet[type_at]) == packet[type_at];
    if (good) {
        habit.with_crc_in_a_row = std::min(habit.with_crc_in_a_row + 1, 1000U);
        return Verdict::ok;
    }
    // In an archive that mixes both forms, only a long run says anything about the next packet.
    const bool expected = habit.with_crc_in_a_row >= (habit.ever_stripped ? 8 : same_type ? 1 : 2);
    switch (shape_of(PacketType{packet[type_at]}, packet.subspan(type_at + 1))) {
        case Shape::has_crc:
            return Verdict::wrong;
        case Shape::either:
            return expected || nearly_has_either_crc(packet) ? Verdict::wrong : Verdict::absent;
        case Shape::probably_stripped:
            return nearly_has_either_crc(packet) ? Verdict::wrong : Verdict::absent;
        default:
            if (expected && nearly_has_either_crc(packet)) {
                return Verdict::wrong;
            }
            habit = {0, true, habit.last_type};
            return Verdict::absent;
    }
}

}  // namespace groundpipe::cts1
