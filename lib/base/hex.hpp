#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/bytes.hpp"

namespace groundpipe {

/// The value of a hex digit, or -1.
[[nodiscard]] int hex_digit(char c);

/// Writes 2 * bytes.size() lower-case digits and returns their end.
char* write_hex(char* out, ByteView bytes);
[[nodiscard]] std::string to_hex(ByteView bytes);

/// Reads an even run of digits with nothing between them into text.size() / 2 bytes.
[[nodiscard]] bool read_hex(std::string_view text, std::uint8_t* out);

/// Reads digits of either case, with optional blanks between bytes, into `out`. Returns the fault, if any.
[[nodiscard]] std::optional<std::string> try_parse_hex(std::string_view text, Bytes& out);

/// The same, throwing InputError.
[[nodiscard]] Bytes parse_hex(std::string_view text);

namespace portable {
char* write_hex(char* out, ByteView bytes);
[[nodiscard]] bool read_hex(std::string_view text, std::uint8_t* out);
}  // namespace portable

}  // namespace groundpipe
