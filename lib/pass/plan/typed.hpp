// CTS1 commands as an operator types them. Both functions throw InputError.
#pragma once

#include <span>

#include "cts1/parse.hpp"

namespace groundpipe::pass {

/// Whether the line starts `CTS1+` or `NAME(`.
[[nodiscard]] bool has_call_form(std::string_view line);

/// `CTS1+NAME(a,b)@tags!`, with or without its prefix and `!`, or `NAME a "b c"`.
[[nodiscard]] cts1::Parsed parse_typed(std::string_view line, cts1::Dialect dialect);

/// The name, then an argument a word.
[[nodiscard]] cts1::Command parse_words(std::span<const std::string> words, cts1::Dialect dialect);

}  // namespace groundpipe::pass
