// The readers behind make_reader, a file for each.
#pragma once

#include "base/lines.hpp"
#include "capture/reader.hpp"

namespace groundpipe::capture {

/// The most that is left of a CTS-SAT-1 frame whose start was missed, with room for KISS's escapes.
inline constexpr std::size_t longest_cut_frame = 256;
inline constexpr std::size_t most_noise_shown = 1024;

class InterruptibleReader : public Reader {
public:
    /// Ends the input where another format takes over, so that an unfinished line is damage.
    virtual void break_off() = 0;
};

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
/// For KISS that begins this far into the input.
[[nodiscard]] std::unique_ptr<Reader> make_kiss_at(std::uint64_t offset, const Listener& listener);
[[nodiscard]] std::unique_ptr<Reader> make_gateway(const Listener& listener);
[[nodiscard]] std::unique_ptr<Reader> make_raw(const Listener& listener);

/// With `adaptive`, a line of another text format switches to that one.
[[nodiscard]] std::unique_ptr<Reader> make_text(Format format, bool adaptive, const Listener& listener);
[[nodiscard]] std::unique_ptr<Reader> make_detector(const Listener& listener);
/// An adaptive reader, for text that begins this many lines into the input.
[[nodiscard]] std::unique_ptr<InterruptibleReader> make_text_after(std::size_t lines, Format format,
                                                                   const Listener& listener);
/// Goes by the first bytes alone.
[[nodiscard]] std::unique_ptr<Reader> make_guesser(const Listener& listener);

/// A reader that leaves Space Server packets as they are, and one that unwraps them.
[[nodiscard]] std::unique_ptr<Reader> make_plain_reader(Format format, const Listener& listener);
[[nodiscard]] std::unique_ptr<Reader> make_unwrapper(Format format, const Listener& listener,
                                                     PacketTest is_defined);

/// Whether a line can only belong to that format.
[[nodiscard]] bool is_hex_line(std::string_view line);
[[nodiscard]] bool is_satnogs_line(std::string_view line);
[[nodiscard]] bool is_uart_line(std::string_view line);
[[nodiscard]] bool is_hexdump_line(std::string_view line);
[[nodiscard]] std::optional<Format> format_of_line(std::string_view line);

/// The line before and after a response on the debug UART.
[[nodiscard]] bool is_fence_line(std::string_view line);
/// Whether a line of JSON has one of the keys that hold a packet.
[[nodiscard]] bool names_a_packet(std::string_view line);
/// Whether a line has CTS-SAT-1's CSP header in it, as hex or base64.
[[nodiscard]] bool spells_downlink_header(std::string_view line);
/// What follows the last byte that text does not have: one outside UTF-8, or a control that terminals do not use.
[[nodiscard]] std::string_view after_noise(std::string_view line);

/// Without blanks, and without the quotes and empty cells that a spreadsheet puts around a value.
[[nodiscard]] std::string_view bare_cell(std::string_view text);

}  // namespace groundpipe::capture
