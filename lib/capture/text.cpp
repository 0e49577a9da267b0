// What the formats of one packet or less a line have in common.
#include "base/text.hpp"

#include "capture/formats.hpp"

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

class TextReader final : public Reader {
public:
    TextReader(Format format, bool adaptive, const Listener& listener)
        : format_(format), adaptive_(adaptive), listener_(listener), lines_(make_line_format(format, listener)) {}

    void feed(ByteView bytes) override { splitter_.feed(as_text(bytes)); }

    void finish() override {
        splitter_.finish();
        lines_->finish();
    }

private:
    void read(const Line& line) {
        auto fault = line.too_long ? line_too_long() : lines_->read(line);
        if (const auto other = fault && adaptive_ && !line.too_long ? format_of_line(line.text) : format_;
            other && other != format_) {
            lines_->finish();
            lines_ = make_line_format(format_ = *other, listener_);
            fault = lines_->read(line);
        }
        if (fault) {
            listener_.damage(std::move(*fault), as_bytes(line.text.substr(0, most_bytes_shown)), {line.number});
        }
    }

    Format format_;
    bool adaptive_;
    const Listener& listener_;
    std::unique_ptr<LineFormat> lines_;
    LineSplitter splitter_{[this](const Line& line) { read(line); }};
};

}  // namespace

std::unique_ptr<Reader> make_text(Format format, bool adaptive, const Listener& listener) {
    return std::make_unique<TextReader>(format, adaptive, listener);
}

std::optional<Format> format_of_line(std::string_view line) {
    return trim(line).starts_with("{\"") || trim(line).starts_with("{ \"") ? Format::jsonl
           : is_uart_line(line)                                            ? Format::uart
           : is_hexdump_line(line)                                         ? Format::hexdump
           : is_satnogs_line(line)                                         ? Format::satnogs
           : is_hex_line(line)                                             ? std::optional(Format::hex)
                                                                           : std::nullopt;
}

std::string_view bare_cell(std::string_view text) {
    constexpr std::string_view wrapping = " \t\",;";
    text = text.substr(0, text.find_last_not_of(wrapping) + 1);
    return text.substr(std::min(text.find_first_not_of(wrapping), text.size()));
}

}  // namespace groundpipe::capture
