// What the formats of one packet or less a line have in common.
#include "base/text.hpp"

#include <algorithm>

#include "capture/formats.hpp"
#include "capture/json_filter.hpp"
#include "capture/landmarks.hpp"

namespace groundpipe::capture {
namespace {

constexpr std::size_t most_bytes_shown = 4096;

std::unique_ptr<LineFormat> make_line_format(Format format, const Listener& listener) {
    switch (format) {
        case Format::satnogs:
            return make_satnogs(listener);
        case Format::jsonl:
            return make_jsonl(listener);
        case Format::uart:
            return make_uart(listener);
        case Format::hexdump:
            return make_hexdump(listener);
        default:
            return make_hex(listener);
    }
}

class TextReader final : public InterruptibleReader {
public:
    TextReader(Format format, bool adaptive, const Listener& listener, std::size_t lines_before = 0)
        : format_(format),
          adaptive_(adaptive),
          lines_before_(lines_before),
          listener_(listener),
          lines_(make_lines(format)) {
        if (format == Format::jsonl) {
            json_.emplace(lines_before, listener,
                          JsonFilter::Handlers{[this](std::string_view text) { splitter_.feed(text); },
                                               [this] { return format_ == Format::jsonl; }});
        }
    }

    void feed(ByteView bytes) override {
        if (json_) {
            json_->feed(as_text(bytes));
        } else {
            splitter_.feed(as_text(bytes));
        }
    }

    void finish() override {
        if (json_) {
            json_->finish();
        }
        splitter_.finish();
        lines_->finish();
    }

    void break_off() override {
        broken_off_ = true;
        finish();
    }

private:
    [[nodiscard]] std::unique_ptr<LineFormat> make_lines(Format format) const {
        const bool is_wary = adaptive_ && format == Format::uart;
        return is_wary ? landmarks::make_wary_console(listener_) : make_line_format(format, listener_);
    }

    void take(Line line) {
        line.number += lines_before_;
        if (broken_off_) {
            listener_.damage("the text breaks off where a binary frame begins",
                             as_bytes(line.text.substr(0, most_bytes_shown)), {line.number});
        } else {
            read(line);
        }
    }

    void read(const Line& line) {
        auto fault = line.too_long ? line_too_long() : lines_->read(line);
        if (const auto other = fault && adaptive_ && !line.too_long ? format_of_line(line.text) : format_;
            other && other != format_) {
            lines_->finish();
            format_ = *other;
            lines_ = make_lines(format_);
            fault = lines_->read(line);
        }
        if (fault) {
            listener_.damage(std::move(*fault), as_bytes(line.text.substr(0, most_bytes_shown)), {line.number});
        }
    }

    Format format_;
    bool adaptive_;
    bool broken_off_ = false;
    std::size_t lines_before_;
    const Listener& listener_;
    std::unique_ptr<LineFormat> lines_;
    LineSplitter splitter_{[this](const Line& line) { take(line); }};
    std::optional<JsonFilter> json_;
};

}  // namespace

std::unique_ptr<Reader> make_text(Format format, bool adaptive, const Listener& listener) {
    return std::make_unique<TextReader>(format, adaptive, listener);
}

std::unique_ptr<InterruptibleReader> make_text_after(std::size_t lines, Format format, const Listener& listener) {
    return std::make_unique<TextReader>(format, true, listener, lines);
}

std::string_view after_noise(std::string_view line) {
    std::string_view readable = line;
    while (!line.empty()) {
        const bool is_terminal_control = is_blank(line[0]) || line[0] == '\x1B' || line[0] == '\x1A';
        const std::size_t length = is_control(line[0]) && !is_terminal_control ? 0 : utf8_length(line);
        line.remove_prefix(std::max<std::size_t>(length, 1));
        if (length == 0) {
            readable = line;
        }
    }
    return readable;
}

std::optional<Format> format_of_line(std::string_view line) {
    const bool opens_object = trim(line).starts_with("{\"") || trim(line).starts_with("{ \"");
    if (opens_object || opens_json_document(line)) {
        return Format::jsonl;
    }
    if (is_uart_line(line)) {
        return Format::uart;
    }
    if (is_hexdump_line(line)) {
        return Format::hexdump;
    }
    if (is_satnogs_line(line)) {
        return Format::satnogs;
    }
    return is_hex_line(line) ? std::optional(Format::hex) : std::nullopt;
}

std::string_view bare_cell(std::string_view text) {
    constexpr std::string_view wrapping = " \t\",;";
    text = text.substr(0, text.find_last_not_of(wrapping) + 1);
    return text.substr(std::min(text.find_first_not_of(wrapping), text.size()));
}

}  // namespace groundpipe::capture
