#include "capture/text_finder.hpp"

#include <algorithm>

#include "base/hex.hpp"
#include "base/text.hpp"
#include "capture/formats.hpp"
#include "capture/json_filter.hpp"
#include "capture/landmarks.hpp"
#include "framing/kiss.hpp"

namespace groundpipe::capture {
namespace {

constexpr std::size_t most_text_held = 65536;
constexpr std::size_t most_noise_held = 1U << 20U;
// Noise spells a byte or two in hex now and then.
constexpr std::size_t shortest_line_in_noise = 8;
constexpr std::size_t most_letters_in_noise = 16;

bool is_blank_or_comment(std::string_view line) {
    consume(line, "\xEF\xBB\xBF");
    line = trim(line);
    const bool has_controls = std::ranges::any_of(line, [](char c) { return is_control(c) && !is_blank(c); });
    return line.empty() || (line.starts_with('#') && !has_controls && !is_satnogs_line(line));
}

// Such a line is more likely what a packet was carrying.
bool is_other_json(std::optional<Format> format, std::string_view line) {
    return format == Format::jsonl && !names_a_packet(line);
}

bool is_doubtful(std::optional<Format> format, std::string_view line) {
    const bool is_short = strip_comment(line).size() < shortest_line_in_noise;
    return is_short || landmarks::is_garbled_console_line(line) || is_other_json(format, line);
}

std::optional<Format> format_in_noise(std::string_view line) {
    const auto format = format_of_line(line);
    return format && !is_doubtful(format, line) ? format : std::nullopt;
}

// Noise may end in a few printable bytes. They are dropped where what remains can only be a whole line.
std::string_view without_stray_letters(std::string_view line) {
    if (format_in_noise(line)) {
        return line;
    }
    const std::string header = to_hex(as_bytes(landmarks::header()));
    for (std::size_t stray = 1; stray < std::min(line.size(), most_letters_in_noise); ++stray) {
        const std::string_view rest = line.substr(stray);
        const auto format = format_in_noise(rest);
        const bool is_packet = format == Format::hex && iequals(rest.substr(0, header.size()), header);
        if (is_packet || format == Format::uart || format == Format::jsonl) {
            return rest;
        }
    }
    return line;
}

// UTF-16 or UTF-32, by the first four bytes.
bool is_wide(ByteView opening) {
    const std::string head(as_text(opening).substr(0, 4));
    return !head.starts_with("\xEF\xBB\xBF") && decode_text(head) != head;
}

}  // namespace

ByteView TextFinder::feed(ByteView bytes) {
    while (!sure_ && !bytes.empty()) {
        take(bytes[0]);
        bytes = bytes.subspan(1);
    }
    return bytes;
}

void TextFinder::finish() {
    const bool found_before = text_.has_value();
    if (line_start_ < held_.size()) {
        end_line(as_text(held_).substr(line_start_));
    }
    // Another mission's raw packet may end in a few digits.
    const bool is_binary_with_digits = !found_before && noisy_ && !sure_ && text_ && text_->format == Format::hex;
    if (may_be_raw_packet() || is_binary_with_digits) {
        text_.reset();
    }
}

bool TextFinder::may_be_raw_packet() const {
    return opens_stream_ && size_ <= longest_cut_frame && landmarks::has_header(opening_);
}

void TextFinder::take(std::uint8_t byte) {
    const bool completes_crlf = byte == '\n' && !held_.empty() && held_.back() == '\r';
    held_.push_back(byte);
    ++size_;
    if (opening_.size() < most_noise_shown) {
        opening_.push_back(byte);
    }
    if (completes_crlf) {
        line_start_ = held_.size();
    } else if (byte == '\n' || byte == '\r') {
        end_line(as_text(held_).substr(line_start_, held_.size() - 1 - line_start_));
        line_start_ = held_.size();
        ++lines_;
    }
    if (text_ && size_ > longest_cut_frame) {
        sure_ = true;
    }
    if (!sure_) {
        probe_wide_text();
    }
    if (!sure_) {
        probe_long_json();
    }
    if (!sure_) {
        make_room();
    }
}

void TextFinder::end_line(std::string_view line) {
    if (!text_) {
        look_for_format(line);
    }
    if (!text_ || may_be_raw_packet()) {
        return;
    }
    // A packet or a whole response cannot wait: a sender may be waiting for it.
    fences_ += is_fence_line(after_noise(line)) ? 1 : 0;
    const bool has_packet = spells_downlink_header(line) || text_->format == Format::hexdump;
    // A C0 would have ended a KISS frame, so the text is not inside one.
    const ByteView noise = held().first(text_->start);
    const bool follows_fend = opens_stream_ && std::ranges::find(noise, kiss::fend) != noise.end();
    sure_ = clean_ || has_packet || fences_ == 2 || follows_fend;
}

void TextFinder::look_for_format(std::string_view line) {
    if (is_blank_or_comment(line)) {
        return;
    }
    const std::string_view readable = after_noise(line);
    const bool has_noise = readable.size() < line.size();
    if (!noisy_) {
        std::string_view whole = line;
        consume(whole, "\xEF\xBB\xBF");
        if (const auto format = format_of_line(whole)) {
            text_ = Text{*format};
            clean_ = clean_ && !is_doubtful(format, whole);
            return;
        }
    }
    clean_ = false;
    noisy_ = noisy_ || has_noise;
    if (!noisy_) {
        return;
    }
    const std::string_view text = without_stray_letters(readable);
    const std::size_t line_end = line_start_ + line.size();
    if (const auto format = format_in_noise(text)) {
        // What is readable since the noise, such as a banner or a header row, belongs to the text.
        const bool on_this_line = has_noise || text.size() < line.size();
        text_ = on_this_line ? Text{*format, line_end - text.size(), lines_} : after_noise_;
        text_->format = *format;
    } else if (has_noise || line.size() < shortest_line_in_noise) {
        after_noise_ = {Format::hex, std::min(line_end + 1, held_.size()), lines_ + 1};
    }
}

void TextFinder::probe_wide_text() {
    const bool turns_out_wide = opens_stream_ && size_ == 4 && is_wide(opening_);
    const bool still_probing = probed_ > 0 && size_ <= most_text_held;
    if (!turns_out_wide && !still_probing) {
        return;
    }
    wide_lines_.feed(as_text(held_).substr(probed_));
    probed_ = held_.size();
    if (wide_format_) {
        text_ = Text{*wide_format_};
        sure_ = true;
    }
}

void TextFinder::take_wide_line(const Line& line) {
    if (!wide_format_) {
        wide_format_ = format_of_line(line.text);
    }
}

// The first line may be the whole file, so its end is not waited for.
void TextFinder::probe_long_json() {
    if (text_ || noisy_ || held_.size() - line_start_ != json_head_size) {
        return;
    }
    if (opens_json_document(decode_text(std::string(as_text(held_).substr(line_start_))))) {
        text_ = Text{Format::jsonl};
        sure_ = true;
    }
}

void TextFinder::make_room() {
    if (size_ == most_text_held && !noisy_) {
        const std::string_view last_line = as_text(held_).substr(line_start_);
        if (after_noise(last_line).size() + 4 > last_line.size()) {
            // Text of no known format: each line is reported as one that is not hex.
            text_ = Text{Format::hex};
            sure_ = true;
        }
    } else if (held_.size() == most_noise_held) {
        const std::size_t dropped = most_noise_held - most_text_held;
        held_.erase(held_.begin(), held_.begin() + dropped);
        line_start_ -= std::min(line_start_, dropped);
        after_noise_ = {Format::hex, line_start_, lines_};
        noisy_ = true;
        clean_ = false;
    }
}

}  // namespace groundpipe::capture
