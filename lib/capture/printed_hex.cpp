// Hex with a separator or a prefix on each byte.
#include <algorithm>

#include "base/hex.hpp"
#include "base/text.hpp"
#include "capture/spellings.hpp"

namespace groundpipe::capture {
namespace {

bool is_hex_digit(char c) { return hex_digit(c) >= 0; }

bool consume_prefix(std::string_view& text) {
    return consume(text, "0x") || consume(text, "0X") || consume(text, "\\x");
}

std::string_view without_brackets(std::string_view text) {
    const bool square = text.starts_with('[') && text.ends_with(']');
    const bool curly = text.starts_with('{') && text.ends_with('}');
    return square || curly ? trim(text.substr(1, text.size() - 2)) : text;
}

std::optional<std::uint8_t> take_byte(std::string_view& text, bool prefixed) {
    if (consume_prefix(text) != prefixed) {
        return std::nullopt;
    }
    std::size_t count = 0;
    const std::string_view digits = take_while(text, [&](char c) { return is_hex_digit(c) && count++ < 2; });
    // After a prefix, printf and Python leave out a leading zero.
    const bool is_whole = digits.size() == 2 || prefixed;
    return is_whole ? parse_int<std::uint8_t>(digits, 16) : std::nullopt;
}

// A blank stands for any run of blanks, and 0 for no separator at all.
char take_separator(std::string_view& text) {
    const bool has_blanks = !take_while(text, is_blank).empty();
    if (text.empty() || !contains(":,;-", text.substr(0, 1))) {
        return has_blanks ? ' ' : '\0';
    }
    const char separator = text[0];
    text.remove_prefix(1);
    take_while(text, is_blank);
    return separator;
}

// 17:35:42, 17:35 and 26-05-28.
bool may_be_time(std::string_view text) {
    const auto fits = [](char c) { return is_digit(c) || c == ':' || c == '-'; };
    return text.size() <= 8 && std::ranges::all_of(text, fits);
}

// One separator must serve throughout, so that a time or a count before the bytes is not taken for more of them.
bool read_separated(std::string_view text, Bytes& out) {
    std::string_view opening = text;
    const bool prefixed = consume_prefix(opening);
    std::optional<char> usual;
    out.clear();
    while (!text.empty()) {
        const auto byte = take_byte(text, prefixed);
        const char separator = take_separator(text);
        const bool is_usual = text.empty() || separator == usual.value_or(separator);
        if (!byte || !is_usual) {
            return false;
        }
        usual = separator;
        out.push_back(*byte);
    }
    return out.size() > 1;
}

}  // namespace

std::optional<std::string> try_parse_printed_hex(std::string_view text, Bytes& out) {
    std::string_view digits = text;
    consume_prefix(digits);
    auto fault = try_parse_hex(digits, out);
    if (fault && !may_be_time(text) && read_separated(without_brackets(text), out)) {
        return std::nullopt;
    }
    return fault;
}

}  // namespace groundpipe::capture
