#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace groundpipe {
class JsonWriter;
}

namespace groundpipe::dictionary {

/// Wide enough to hold, and so to refuse, values just outside the 64-bit ranges.
using Integer = __int128;
inline constexpr Integer largest_integer = ~(Integer{1} << 127U);

/// The general conversion is a slow library call.
[[nodiscard]] inline double to_double(Integer value) {
    return value == static_cast<std::int64_t>(value) ? static_cast<double>(static_cast<std::int64_t>(value))
                                                     : static_cast<double>(value);
}

/// Bytes that are not text.
struct Block {
    std::string bytes;
};

struct Value;
using Array = std::vector<Value>;

struct Value : std::variant<std::monostate, Integer, double, std::string, Block, Array> {
    using variant::variant;

    template <typename T>
    [[nodiscard]] const T* as() const {
        return std::get_if<T>(this);
    }
    [[nodiscard]] bool is_null() const { return index() == 0; }
    [[nodiscard]] std::optional<double> number() const {
        return as<Integer>() != nullptr  ? to_double(*as<Integer>())
               : as<double>() != nullptr ? std::optional(*as<double>())
                                         : std::nullopt;
    }
    /// The content of a string or a block, else nullptr.
    [[nodiscard]] const std::string* bytes() const;
};

/// Exact between integers and floats; strings and blocks by content; otherwise unordered.
[[nodiscard]] std::partial_ordering compare(const Value& a, const Value& b);
[[nodiscard]] inline bool same(const Value& a, const Value& b) { return std::is_eq(compare(a, b)); }

/// A decimal, `0x` hex, a float, Infinity, NaN or an `[array]`; anything else is the text itself.
[[nodiscard]] Value parse_value(std::string_view text);

/// An integer as Ruby reads it: with a sign, `_` between digits, and `0x`, `0b` or octal `0` prefixes.
[[nodiscard]] std::optional<Integer> parse_ruby_integer(std::string_view text);

/// `0x` and hex digits; an odd count is padded on the left.
[[nodiscard]] std::optional<Block> parse_block(std::string_view text);

[[nodiscard]] std::string to_string(const Value& value);
void write_json(JsonWriter& json, const Value& value);

/// `value` through a printf-style FORMAT_STRING, or as to_string gives it if the two do not go together.
[[nodiscard]] std::string format_value(std::string_view format, const Value& value);

}  // namespace groundpipe::dictionary
