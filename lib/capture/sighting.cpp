// A marked frame is taken wherever it stands. Other missions' frames have no mark, so they need support: from
// their place, or from the frame that follows. A frame with another's mark inside it was cut, unless it is intact.
#include "capture/sighting.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "capture/formats.hpp"
#include "capture/landmarks.hpp"
#include "framing/csp.hpp"
#include "framing/gateway.hpp"
#include "framing/kiss.hpp"
#include "framing/space_server.hpp"

namespace groundpipe::capture {
namespace {

using namespace std::string_view_literals;

// The most that is waited for on the word of a mark, or of a frame that is out of step.
constexpr std::size_t longest_usual_frame = 1024;
constexpr std::size_t longest_kiss_frame = 2 * (framing::max_frame_size + 2);
// Small numbers among zeros are common in data, and read as the headers of frames shorter than this.
constexpr std::size_t shortest_credible_payload = 16;
constexpr std::size_t server_header_size = space_server::packet_size - space_server::data_size;

constexpr Sighting nothing{Verdict::no};
constexpr Sighting too_early{Verdict::undecided};

Verdict either(Verdict a, Verdict b) { return std::max(a, b); }

Verdict opens_with(ByteView bytes, std::string_view opening) {
    if (bytes.size() >= opening.size()) {
        return verdict_of(as_text(bytes).starts_with(opening));
    }
    return opening.starts_with(as_text(bytes)) ? Verdict::undecided : Verdict::no;
}

Verdict opens_with_file_number(ByteView bytes) {
    return either(opens_with(bytes, "\xEA\x62\x7C"), opens_with(bytes, "\x62\xEA\x7C"));
}

Verdict payload_mark(ByteView payload) {
    return either(opens_with(payload, landmarks::header()), opens_with_file_number(payload));
}

Verdict kiss_mark(ByteView bytes) {
    if (bytes[0] != kiss::fend) {
        return Verdict::no;
    }
    if (bytes.size() < 2) {
        return Verdict::undecided;
    }
    if (bytes[1] != kiss::fend && kiss::Frame{bytes[1]}.is_data()) {
        return payload_mark(bytes.subspan(2));
    }
    // gr-satellites' time frame, whose milliseconds leave the top bytes zero.
    return opens_with(bytes, "\xC0\x09\0\0"sv);
}

Verdict gateway_header(ByteView bytes) {
    const Verdict zeros = opens_with(bytes, "\0\0\0\0"sv);
    if (zeros != Verdict::yes) {
        return zeros;
    }
    if (bytes.size() < gateway::header_size) {
        return Verdict::undecided;
    }
    return verdict_of(gateway::frame_size(bytes) > gateway::header_size);
}

Verdict gateway_mark(ByteView bytes) {
    const Verdict header = gateway_header(bytes);
    if (header != Verdict::yes) {
        return header;
    }
    const std::size_t size = gateway::frame_size(bytes) - gateway::header_size;
    if (size < landmarks::header().size() || size > longest_usual_frame) {
        return Verdict::no;
    }
    const ByteView payload = bytes.subspan(gateway::header_size);
    return either(payload_mark(payload), landmarks::is_bare_packet(payload, size));
}

Verdict server_mark(ByteView bytes) {
    const Verdict opening = opens_with_file_number(bytes);
    if (opening != Verdict::yes) {
        return opening;
    }
    if (bytes.size() < server_header_size) {
        return Verdict::undecided;
    }
    Bytes without_data = to_bytes(bytes.first(server_header_size));
    without_data.resize(space_server::packet_size);
    return verdict_of(space_server::find_fault(without_data).empty());
}

Verdict any_mark(ByteView bytes) {
    switch (bytes[0]) {
        case kiss::fend:
            return kiss_mark(bytes);
        case 0:
            return gateway_mark(bytes);
        case 0xEA:
        case 0x62:
            return server_mark(bytes);
        default:
            return Verdict::no;
    }
}

bool has_mark_inside(ByteView frame) {
    for (std::size_t at = 1; at < frame.size(); ++at) {
        if (any_mark(frame.subspan(at)) == Verdict::yes) {
            return true;
        }
    }
    return false;
}

bool has_known_line_inside(ByteView frame) {
    std::string_view rest = as_text(frame);
    for (std::size_t end = 0; (end = rest.find_first_of("\r\n")) != std::string_view::npos;) {
        const std::string_view line = rest.substr(0, end);
        const std::string_view text = after_noise(line);
        if (spells_downlink_header(line) || is_uart_line(text) || is_hexdump_line(text)) {
            return true;
        }
        rest.remove_prefix(end + 1);
    }
    return false;
}

// Whether what opened like a frame is noise, with the real stream running on inside it.
bool hides_a_stream(ByteView frame) { return has_mark_inside(frame) || has_known_line_inside(frame); }

bool is_intact(ByteView payload) { return csp::has_either_crc(payload) || space_server::is_whole_packets(payload); }

bool needs_a_mark(Framing framing, const Place& place) {
    const bool stream_has_another = place.after_marked && place.framing != framing;
    return place.marked_only || stream_has_another;
}

struct KissContent {
    bool well_formed = true;
    bool intact = false;
};

KissContent read_kiss(ByteView frame) {
    KissContent content;
    kiss::Reader().feed(frame, [&](const kiss::Frame& found) {
        content.well_formed = found.fault.empty();
        content.intact = is_intact(found.data);
    });
    return content;
}

// The frame as far as it has come, and whether that is all of it.
struct Extent {
    ByteView bytes;
    bool whole = false;
    bool too_long = false;
};

Extent kiss_extent(ByteView bytes, std::size_t limit) {
    const ByteView allowed = bytes.first(std::min(bytes.size(), limit));
    const std::size_t closing = as_text(allowed).find(static_cast<char>(kiss::fend), 1);
    if (closing == std::string_view::npos) {
        return {allowed, false, allowed.size() == limit};
    }
    return {bytes.first(closing + 1), true};
}

Sighting sight_marked_kiss(ByteView bytes) {
    const Extent frame = kiss_extent(bytes, longest_usual_frame);
    if (!frame.whole) {
        return frame.too_long ? nothing : too_early;
    }
    const bool intact = read_kiss(frame.bytes).intact;
    if (!intact && has_mark_inside(frame.bytes)) {
        return nothing;
    }
    return {Verdict::yes, Framing::kiss, frame.bytes.size(), true, intact};
}

// Whatever stands between two C0 goes to the KISS reader, which says what is wrong with it.
Sighting sight_next_kiss(ByteView bytes, const Place& place) {
    const Extent frame = kiss_extent(bytes, longest_kiss_frame);
    const bool opens_well = place.after_fend && bytes.size() > 1 && bytes[1] == 0;
    if (frame.too_long || (!opens_well && hides_a_stream(frame.bytes))) {
        return nothing;
    }
    const bool is_last = place.input_ended && bytes.size() > 1;
    if (!frame.whole && !is_last) {
        return too_early;
    }
    return {Verdict::yes, Framing::kiss, frame.bytes.size(), false, opens_well};
}

Sighting sight_first_kiss(ByteView bytes, const Place& place) {
    constexpr std::uint8_t last_setting = 6;
    constexpr std::size_t longest_setting = 5;
    const std::uint8_t command = bytes[1];
    const bool is_data = command != kiss::fend && kiss::Frame{command}.is_data();
    const bool is_setting = place.at_start && command >= 1 && command <= last_setting;
    const bool on_any_port = place.at_start || (place.near_start && place.after_fend);
    const bool may_open = command == 0 || (is_data && on_any_port) || is_setting;
    if (!may_open) {
        return nothing;
    }
    const std::size_t longest_data = place.at_start ? longest_kiss_frame : longest_usual_frame;
    const Extent frame = kiss_extent(bytes, is_setting ? longest_setting : longest_data);
    if (frame.too_long || hides_a_stream(frame.bytes)) {
        return nothing;
    }
    if (!frame.whole) {
        return too_early;
    }
    const ByteView after = bytes.subspan(frame.bytes.size());
    const bool is_last = after.empty() && (place.input_ended || place.silent);
    const bool expected =
        place.at_start || place.after_fend || place.framing == Framing::kiss || (place.near_start && is_last);
    const Verdict followed = either(opens_with(after, "\0"sv), opens_with(after, "\xC0"));
    const Verdict supported = expected ? Verdict::yes : followed;
    if (!read_kiss(frame.bytes).well_formed) {
        return nothing;
    }
    return {supported, Framing::kiss, frame.bytes.size()};
}

Sighting sight_kiss(ByteView bytes, const Place& place) {
    const Verdict mark = kiss_mark(bytes);
    const bool in_step = place.in_step && place.framing == Framing::kiss;
    const Sighting marked = mark == Verdict::yes ? sight_marked_kiss(bytes) : Sighting{mark};
    const bool cut_by_the_end = marked.verdict == Verdict::undecided && place.input_ended;
    if (in_step && (mark == Verdict::no || cut_by_the_end)) {
        return sight_next_kiss(bytes, place);
    }
    if (mark != Verdict::no) {
        return marked;
    }
    return needs_a_mark(Framing::kiss, place) ? nothing : sight_first_kiss(bytes, place);
}

// Runs of zeros and ones, as in a recording of bits, must not pass for headers.
bool has_usual_length(ByteView header) {
    return header[4] > 1 && gateway::frame_size(header) <= longest_usual_frame;
}

// A packet opens with a header of some kind, and not with the zeros that the false header came from.
bool opens_sparsely(ByteView payload) {
    constexpr std::size_t looked_at = 8;
    const auto zeros = std::ranges::count(payload.first(std::min(payload.size(), looked_at)), 0);
    return static_cast<std::size_t>(zeros) > looked_at / 2;
}

// Whether `count` more headers without a mark follow, each where the frame before it ends.
Verdict headers_follow(ByteView after, unsigned count, const Place& place) {
    if (after.empty() && (place.input_ended || place.silent)) {
        const bool expected = place.at_start || place.framing == Framing::gateway;
        return expected ? Verdict::yes : Verdict::undecided;
    }
    const Verdict header = gateway_header(after);
    if (header != Verdict::yes) {
        return header;
    }
    if (!has_usual_length(after)) {
        return Verdict::no;
    }
    if (count == 1) {
        return Verdict::yes;
    }
    const std::size_t size = gateway::frame_size(after);
    const ByteView frame = after.first(std::min(size, after.size()));
    if (gateway_mark(frame) == Verdict::yes || has_mark_inside(frame)) {
        return Verdict::no;
    }
    return frame.size() < size ? Verdict::undecided : headers_follow(after.subspan(size), count - 1, place);
}

Sighting sight_unmarked_gateway(ByteView bytes, const Place& place) {
    const Verdict header = gateway_header(bytes);
    if (header != Verdict::yes) {
        return {header};
    }
    const bool in_step = place.in_step && place.framing == Framing::gateway;
    const bool expected = in_step || place.at_start;
    if (!expected && (needs_a_mark(Framing::gateway, place) || !has_usual_length(bytes))) {
        return nothing;
    }
    const std::size_t size = gateway::frame_size(bytes);
    const ByteView frame = bytes.first(std::min(size, bytes.size()));
    // A short file chunk without its header has no mark, and may well hold a log.
    const bool may_be_chunk = expected && size <= longest_usual_frame &&
                              opens_with(frame.subspan(gateway::header_size), "\x10") == Verdict::yes;
    const bool may_hold_text = in_step || may_be_chunk;
    const bool is_false = may_hold_text ? has_mark_inside(frame) : hides_a_stream(frame);
    if (is_false) {
        return nothing;
    }
    if (frame.size() < size) {
        return too_early;
    }
    const ByteView payload = frame.subspan(gateway::header_size);
    const bool sparse = opens_sparsely(payload);
    const bool credible = payload.size() >= shortest_credible_payload && !sparse;
    const bool stands_alone = (expected && (credible || may_be_chunk)) || (in_step && !place.after_marked);
    const unsigned headers_needed = sparse && !in_step ? 2 : 1;
    const Verdict supported =
        stands_alone ? Verdict::yes : headers_follow(bytes.subspan(size), headers_needed, place);
    return {supported, Framing::gateway, size};
}

Sighting sight_gateway(ByteView bytes, const Place& place) {
    const Verdict mark = gateway_mark(bytes);
    if (mark == Verdict::no) {
        return sight_unmarked_gateway(bytes, place);
    }
    const std::size_t size = gateway::frame_size(bytes);
    if (mark == Verdict::undecided || bytes.size() < size) {
        return too_early;
    }
    const ByteView frame = bytes.first(size);
    const bool intact = is_intact(frame.subspan(gateway::header_size));
    if (!intact && has_mark_inside(frame)) {
        return nothing;
    }
    return {Verdict::yes, Framing::gateway, size, true, intact};
}

Sighting sight_server(ByteView bytes) {
    const Verdict mark = server_mark(bytes);
    if (mark != Verdict::yes) {
        return {mark};
    }
    if (bytes.size() < space_server::packet_size) {
        return too_early;
    }
    const bool well_formed = space_server::is_whole_packets(bytes.first(space_server::packet_size));
    return {verdict_of(well_formed), Framing::space_server, space_server::packet_size, true};
}

}  // namespace

Sighting sight_frame(ByteView bytes, const Place& place) {
    switch (bytes[0]) {
        case kiss::fend:
            return sight_kiss(bytes, place);
        case 0:
            return sight_gateway(bytes, place);
        case 0xEA:
        case 0x62:
            return sight_server(bytes);
        default:
            return nothing;
    }
}

}  // namespace groundpipe::capture
