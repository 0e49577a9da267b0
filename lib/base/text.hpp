// Small operations on text. None depends on the locale.
#pragma once

#include <charconv>
#include <concepts>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace groundpipe {

inline constexpr std::string_view replacement_character = "\xEF\xBF\xBD";

constexpr bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_control(char c) { return static_cast<unsigned char>(c) < 0x20 || c == 0x7f; }
constexpr char to_lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c + ('a' - 'A')) : c; }
constexpr char to_upper(char c) { return c >= 'a' && c <= 'z' ? static_cast<char>(c - ('a' - 'A')) : c; }
constexpr bool is_letter(char c) { return to_lower(c) >= 'a' && to_lower(c) <= 'z'; }
constexpr bool is_word(char c) { return is_digit(c) || is_letter(c) || c == '_'; }

[[nodiscard, gnu::always_inline]] constexpr std::string_view trim(std::string_view text) {
    while (!text.empty() && is_blank(text.front())) {
        text.remove_prefix(1);
    }
    while (!text.empty() && is_blank(text.back())) {
        text.remove_suffix(1);
    }
    return text;
}

/// Removes `prefix` from the front of `text` if it is there.
[[gnu::always_inline]] constexpr bool consume(std::string_view& text, std::string_view prefix) {
    const bool found = text.size() >= prefix.size() &&
                       std::char_traits<char>::compare(text.begin(), prefix.begin(), prefix.size()) == 0;
    text.remove_prefix(found ? prefix.size() : 0);
    return found;
}

/// Removes and returns the front of `text` for as long as `accept` holds.
template <typename Predicate>
[[gnu::always_inline]] constexpr std::string_view take_while(std::string_view& text, Predicate accept) {
    std::size_t count = 0;
    while (count < text.size() && accept(text[count])) {
        ++count;
    }
    const std::string_view taken = text.substr(0, count);
    text.remove_prefix(count);
    return taken;
}

/// Removes and returns the front of `text` up to the first blank.
[[gnu::always_inline]] constexpr std::string_view take_word(std::string_view& text) {
    return take_while(text, [](char c) { return !is_blank(c); });
}

/// Removes the front of `text` through the first `separator`, or all of it, and returns what stood before.
constexpr std::string_view take_until(std::string_view& text, char separator) {
    const std::size_t at = text.find(separator);
    const std::string_view taken = text.substr(0, at);
    text.remove_prefix(at == std::string_view::npos ? text.size() : at + 1);
    return taken;
}

/// The whole of `text` as an integer that fits T.
template <std::integral T>
[[nodiscard, gnu::always_inline]] inline std::optional<T> parse_int(std::string_view text, int base = 10) {
    T value{};
    const auto [end, fault] = std::from_chars(text.begin(), text.end(), value, base);
    return fault == std::errc{} && end == text.end() ? std::optional(value) : std::nullopt;
}

/// Decimal, or hex after 0x. Throws InputError outside `low` to `high`.
[[nodiscard]] std::uint64_t parse_number(std::string_view text, std::uint64_t low, std::uint64_t high);

[[nodiscard]] constexpr bool iequals(std::string_view a, std::string_view b) {
    if (a.size() != b.size()) {
        return false;
    }
    for (std::size_t i = 0; i < a.size(); ++i) {
        if (a[i] != b[i] && to_lower(a[i]) != to_lower(b[i])) {
            return false;
        }
    }
    return true;
}

[[nodiscard]] bool contains(std::string_view text, std::string_view part);
/// Not empty, and digits only.
[[nodiscard]] bool all_digits(std::string_view text);
[[nodiscard]] std::string lowered(std::string_view text);
[[nodiscard]] std::string uppered(std::string_view text);
[[nodiscard]] std::vector<std::string_view> split(std::string_view text, char separator);

template <typename Strings>
[[nodiscard]] std::string join(const Strings& parts, std::string_view separator) {
    std::string text;
    std::string_view before;
    for (const auto& part : parts) {
        text.append(before).append(part);
        before = separator;
    }
    return text;
}

/// "1 packet", "2 packets".
[[nodiscard]] std::string count_of(std::size_t count, std::string_view noun);

/// The length of the valid UTF-8 character that starts `text`, or 0.
[[nodiscard]] std::size_t utf8_length(std::string_view text);
[[nodiscard]] bool is_utf8(std::string_view text);
[[nodiscard]] std::string_view first_character(std::string_view text);

/// Safe for a terminal: control characters, direction overrides and bad bytes become visible escapes.
[[nodiscard]] std::string printable(std::string_view text);

/// For messages: printable, in single quotes, and shortened if long.
[[nodiscard]] std::string quote(std::string_view text);

/// "; did you mean 'NAME'?" for the candidate nearest to `typed`, or "" if none is near.
[[nodiscard]] std::string did_you_mean(std::string_view typed, const std::vector<std::string_view>& candidates);

/// The index of `text` among `names`, in any case. Throws InputError with the list.
std::size_t index_of(std::string_view text, const std::vector<std::string_view>& names);

}  // namespace groundpipe
