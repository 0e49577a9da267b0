#pragma once

#include <concepts>
#include <optional>
#include <string_view>
#include <utility>

#include "base/buffer.hpp"
#include "base/bytes.hpp"
#include "base/decimal.hpp"
#include "base/time.hpp"

namespace groundpipe {

/// Writes `text` in quotes, with U+FFFD for each byte that is not UTF-8. Needs room for 6 * size + 34 bytes.
char* write_json_string(char* out, std::string_view text);

namespace portable {
char* write_json_string(char* out, std::string_view text);
}

/// Streams JSON Lines into a Buffer, with no tree. Every value is followed by a comma, which a closing
/// bracket takes back:  json.open().field("a", 1).key("b").open_array().value("x").close_array().end_line();
class JsonWriter {
public:
    explicit JsonWriter(Buffer& out) : out_(out) {}

    JsonWriter& open() { return raw("{"); }
    JsonWriter& close() { return end("},"); }
    JsonWriter& open_array() { return raw("["); }
    JsonWriter& close_array() { return end("],"); }
    /// Closes the outermost object.
    JsonWriter& end_line() { return end("}\n"); }

    /// A key from the program's own source, which needs no escaping.
    template <std::size_t Size>
    JsonWriter& key(const char (&name)[Size]) {
        char* at = out_.reserve(Size + 2);
        at[0] = '"';
        std::memcpy(at + 1, name, Size - 1);
        at[Size] = '"';
        at[Size + 1] = ':';
        out_.commit(at + Size + 2);
        return *this;
    }
    JsonWriter& escaped_key(std::string_view name) { return finish(string(name), ':'); }

    JsonWriter& value(std::string_view text) { return finish(string(text)); }
    JsonWriter& value(std::same_as<bool> auto flag) { return flag ? raw("true,") : raw("false,"); }
    template <std::integral T>
        requires(!std::same_as<T, bool>)
    JsonWriter& value(T number) {
        const bool negative = std::cmp_less(number, 0);
        const auto bits = static_cast<std::uint64_t>(number);
        return finish(write_decimal(out_.reserve(decimal_room), negative ? -bits : bits, negative));
    }
    /// Always with a point or an exponent. JSON has no infinity or NaN: they become strings.
    JsonWriter& value(double number);
    template <typename T>
    JsonWriter& value(const std::optional<T>& maybe) {
        return maybe ? value(*maybe) : null();
    }
    JsonWriter& null() { return raw("null,"); }
    JsonWriter& hex(ByteView bytes, std::string_view prefix = "");
    /// ISO 8601, or null for a time past latest_time.
    JsonWriter& time(std::uint64_t millis);

    template <typename Values>
    JsonWriter& array(const Values& values) {
        open_array();
        for (const auto& each : values) {
            value(each);
        }
        return close_array();
    }

    template <std::size_t Size, typename T>
    JsonWriter& field(const char (&name)[Size], const T& content) {
        return key(name).value(content);
    }

    /// Text that is JSON already, with its own trailing comma or colon.
    [[gnu::always_inline]] JsonWriter& raw(std::string_view json) {
        out_.append(json);
        return *this;
    }

    [[nodiscard]] Buffer& buffer() { return out_; }

private:
    char* string(std::string_view text) { return write_json_string(out_.reserve(6 * text.size() + 35), text); }
    JsonWriter& finish(char* at, char after = ',') {
        *at = after;
        out_.commit(at + 1);
        return *this;
    }
    [[gnu::always_inline]] JsonWriter& end(std::string_view bracket) {
        out_.truncate(out_.size() - (out_.view().back() == ',' ? 1 : 0));
        return raw(bracket);
    }

    Buffer& out_;
};

}  // namespace groundpipe
