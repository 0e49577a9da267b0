// Bytes and times as other programs write them. The uplink takes neither.
#pragma once

#include "base/bytes.hpp"
#include "base/time.hpp"

namespace groundpipe::capture {

/// As try_parse_hex, but also `c2:a2`, `c2,a2`, `0xc2, 0xa2` and `\xc2\xa2`, perhaps in brackets.
[[nodiscard]] std::optional<std::string> try_parse_printed_hex(std::string_view text, Bytes& out);

/// As parse_iso_time, but also Unix time, and any date that has only one reading.
[[nodiscard]] std::optional<Millis> parse_printed_time(std::string_view text);

/// Whether a word is the English name of a month or a weekday, or three or more of its first letters.
[[nodiscard]] bool is_calendar_word(std::string_view word);

/// The cause, for a time that parse_printed_time cannot read.
[[nodiscard]] std::string unreadable_time(std::string_view text);

}  // namespace groundpipe::capture
