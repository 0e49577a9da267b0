#include "capture/sniffer.hpp"

#include "capture/formats.hpp"
#include "capture/spellings.hpp"
#include "framing/kiss.hpp"

namespace groundpipe::capture {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t most_held = 2 * framing::max_frame_size;
// Enough of UTF-16 to show that the mark was no chance.
constexpr std::size_t wide_sample = 16;

bool is_binary(char c) { return is_control(c) && !is_blank(c) && c != '\x1B'; }

}  // namespace

Sniffer::Sniffer(const framing::Layering& layering, const framing::Context& context)
    : layering_(layering),
      context_(context),
      ends_in_kiss_(!layering.layers.empty() && layering.layers.back()->name == "kiss") {}

std::size_t Sniffer::feed(ByteView bytes) {
    std::size_t taken = 0;
    while (taken < bytes.size() && !form_) {
        held_.push_back(bytes[taken++]);
        examine();
    }
    return taken;
}

void Sniffer::examine() {
    const std::string_view text = as_text(held_);
    if (held_.size() > most_held) {
        conclude();
    } else if (has_utf16_mark(text)) {
        if (held_.size() == wide_sample) {
            form_ =
                std::cmp_greater_equal(std::ranges::count(text, '\0'), wide_sample / 4) ? Form::text : Form::stream;
        }
    } else if (ends_in_kiss_ && held_.back() == kiss::fend) {
        form_ = Form::kiss;
    } else if (text.starts_with("\xC0\0"sv) || text.starts_with("\xC0\x09")) {
        examine_kiss();
    } else if (text.ends_with('\n') || text.ends_with('\r')) {
        examine_line(text.substr(std::exchange(line_start_, text.size())));
    } else if (is_binary(text.back()) && !ends_in_kiss_) {
        form_ = Form::stream;
    }
}

// SLIP can open just as KISS does, and so can a stream of space packets that is joined at a sequence count.
void Sniffer::examine_kiss() {
    const std::size_t closing = as_text(held_).find(static_cast<char>(kiss::fend), 1);
    if (closing == std::string_view::npos) {
        return;
    }
    if (closing + 1 < held_.size()) {
        form_ = held_.back() == kiss::fend || held_.back() == 0 ? Form::kiss : Form::stream;
        return;
    }
    bool holds_frame = false;
    kiss::Reader().feed(held_, [&](const kiss::Frame& frame) { holds_frame = is_frame(frame.data); });
    if (holds_frame) {
        form_ = Form::kiss;
    } else if (is_frame(held_)) {
        form_ = Form::stream;
    }
}

// A stream may itself be lines of text, and even of digits.
void Sniffer::examine_line(std::string_view line) {
    std::string_view content = line;
    consume(content, "\xEF\xBB\xBF");
    content = trim(content);
    if (content.empty() || after_noise(content).size() < content.size()) {
        return;
    }
    const std::optional<Format> format = format_of_line(content);
    Bytes spelt;
    const bool spells_frame = format == Format::hex &&
                              !try_parse_printed_hex(bare_cell(strip_comment(content)), spelt) && is_frame(spelt);
    const bool is_own_line = layering_.make(context_)->delimits() && is_frame(as_bytes(line));
    if (format && (format != Format::hex || spells_frame || !is_own_line)) {
        form_ = Form::text;
    } else if (is_own_line && !content.starts_with('#')) {
        form_ = Form::stream;
    }
}

void Sniffer::conclude() {
    if (!form_ && held_.size() > 2 && held_.front() == kiss::fend && held_.back() == kiss::fend) {
        form_ = Form::kiss;
    }
    if (!form_) {
        examine_line(as_text(held_).substr(line_start_));
    }
    if (!form_) {
        form_ = has_utf16_mark(as_text(held_)) && held_.size() < wide_sample ? Form::text : Form::stream;
    }
}

bool Sniffer::is_frame(ByteView bytes) const {
    bool accepted = false;
    bool refused = false;
    const framing::Sink sink{[&](const framing::Frame&) { accepted = true; },
                             [&](const std::string&) { refused = true; }};
    layering_.make(context_)->decode(bytes, sink);
    return accepted && !refused;
}

}  // namespace groundpipe::capture
