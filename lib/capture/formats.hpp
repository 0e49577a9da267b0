// The readers behind make_reader, a file for each.
#pragma once

#include "base/lines.hpp"
#include "capture/reader.hpp"

namespace groundpipe::capture {

class LineFormat {
public:
    virtual ~LineFormat() = default;
    /// Returns the fault of a line that is not of this format.
    [[nodiscard]] virtual std::optional<std::string> read(const Line& line) = 0;
    virtual void finish() {}
};

[[nodiscard]] std::unique_ptr<LineFormat> make_hex(const Listener& listener);
[[nodiscard]] std::unique_ptr<LineFormat> make_satnogs(const Listener& listener);
[[nodiscard]] std::unique_ptr<LineFormat> make_jsonl(const Listener& listener);
[[nodiscard]] std::unique_ptr<LineFormat> make_uart(const Listener& listener);
[[nodiscard]] std::unique_ptr<LineFormat> make_hexdump(const Listener& listener);

[[nodiscard]] std::unique_ptr<Reader> make_kiss(const Listener& listener);
[[nodiscard]] std::unique_ptr<Reader> make_gateway(const Listener& listener);
[[nodiscard]] std::unique_ptr<Reader> make_raw(const Listener& listener);

/// With `adaptive`, a line of another text format switches to that one.
[[nodiscard]] std::unique_ptr<Reader> make_text(Format format, bool adaptive, const Listener& listener);
[[nodiscard]] std::unique_ptr<Reader> make_detector(const Listener& listener);

/// Whether a line can only belong to that format.
[[nodiscard]] bool is_hex_line(std::string_view line);
[[nodiscard]] bool is_satnogs_line(std::string_view line);
[[nodiscard]] bool is_uart_line(std::string_view line);
[[nodiscard]] bool is_hexdump_line(std::string_view line);
[[nodiscard]] std::optional<Format> format_of_line(std::string_view line);

/// Without blanks, and without the quotes and empty cells that a spreadsheet puts around a value.
[[nodiscard]] std::string_view bare_cell(std::string_view text);

}  // namespace groundpipe::capture
