#include "dictionary/value.hpp"

#include <fmt/printf.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/hex.hpp"
#include "base/json_writer.hpp"
#include "base/text.hpp"

namespace groundpipe::dictionary {
namespace {

constexpr int deepest_array = 8;

std::optional<Integer> parse_digits(std::string_view digits, int base) {
    if (const auto small =
            base == 10 ? parse_int<std::uint64_t>(digits, 10) : parse_int<std::uint64_t>(digits, base)) {
        return *small;
    }
    // Sixteen digits or fewer would have fitted.
    if (digits.size() <= 16) {
        return std::nullopt;
    }
    Integer value = 0;
    for (const char c : digits) {
        const int digit = hex_digit(c);
        if (digit < 0 || digit >= base || value > (largest_integer - digit) / base) {
            return std::nullopt;
        }
        value = value * base + digit;
    }
    return value;
}

int take_sign(std::string_view& text) { return consume(text, "-") ? -1 : (consume(text, "+"), 1); }

bool take_hex_prefix(std::string_view& text) { return consume(text, "0x") || consume(text, "0X"); }

// Digits must follow a point, and an exponent needs digits before it.
bool is_float(std::string_view text) {
    const bool whole = !take_while(text, is_digit).empty();
    const bool point = consume(text, ".");
    if (point ? take_while(text, is_digit).empty() : !whole) {
        return false;
    }
    if (consume(text, "e") || consume(text, "E")) {
        take_sign(text);
        return all_digits(text);
    }
    return point && text.empty();
}

std::optional<Value> parse_number(std::string_view text) {
    std::string_view rest = text;
    const bool hex = take_hex_prefix(rest);
    const int sign = hex ? 1 : take_sign(rest);
    if (const auto magnitude = parse_digits(rest, hex ? 16 : 10)) {
        return sign * *magnitude;
    }
    if (hex) {
        return std::nullopt;
    }
    if (is_float(rest) || iequals(rest, "infinity") || iequals(text, "nan")) {
        double value = 0;
        // from_chars gives no value when it overflows or underflows; strtod does.
        if (std::from_chars(rest.begin(), rest.end(), value).ec != std::errc{}) {
            value = std::strtod(std::string(rest).c_str(), nullptr);
        }
        return sign < 0 ? -value : value;
    }
    return std::nullopt;
}

std::optional<Value> take_array(std::string_view& text, int depth);

// An element is a Ruby literal, so here 010 is octal, as it is in COSMOS.
std::optional<Value> take_element(std::string_view& text, int depth) {
    if (text.starts_with('[')) {
        return take_array(text, depth + 1);
    }
    if (text.starts_with('"') || text.starts_with('\'')) {
        const char mark = text[0];
        text.remove_prefix(1);
        const std::string_view content = take_while(text, [&](char c) { return c != mark && c != '\\'; });
        return consume(text, {&mark, 1}) ? std::optional<Value>(std::string(content)) : std::nullopt;
    }
    const std::string_view word = trim(take_while(text, [](char c) { return c != ',' && c != ']'; }));
    if (const auto integer = parse_ruby_integer(word)) {
        return *integer;
    }
    const auto number = parse_number(word);
    return number && number->as<double>() != nullptr ? number : std::nullopt;
}

std::optional<Value> take_array(std::string_view& text, int depth) {
    Array elements;
    text = trim(text.substr(1));
    while (!consume(text, "]")) {
        auto element = depth < deepest_array ? take_element(text, depth) : std::nullopt;
        text = trim(text);
        if (!element || !(consume(text, ",") || text.starts_with(']'))) {
            return std::nullopt;
        }
        elements.push_back(std::move(*element));
        text = trim(text);
    }
    return elements;
}

std::partial_ordering compare_mixed(Integer integer, double real) {
    const double rounded = to_double(integer);
    return rounded != real || std::abs(real) > 1e38 ? rounded <=> real : integer <=> static_cast<Integer>(real);
}

}  // namespace

const std::string* Value::bytes() const { return as<Block>() != nullptr ? &as<Block>()->bytes : as<std::string>(); }

std::partial_ordering compare(const Value& a, const Value& b) {
    const auto* x = a.as<Integer>();
    const auto* y = b.as<Integer>();
    if (x != nullptr && y != nullptr) {
        return *x <=> *y;
    }
    const auto* p = a.as<double>();
    const auto* q = b.as<double>();
    if ((x != nullptr || p != nullptr) && (y != nullptr || q != nullptr)) {
        return x != nullptr ? compare_mixed(*x, *q) : y != nullptr ? 0 <=> compare_mixed(*y, *p) : *p <=> *q;
    }
    if (a.bytes() != nullptr && b.bytes() != nullptr) {
        return *a.bytes() <=> *b.bytes();
    }
    return std::partial_ordering::unordered;
}

Value parse_value(std::string_view text) {
    std::string_view rest = trim(text);
    if (rest.starts_with('[')) {
        if (auto array = take_array(rest, 0); array && rest.empty()) {
            return std::move(*array);
        }
    } else if (auto number = parse_number(rest)) {
        return std::move(*number);
    }
    return std::string(text);
}

std::optional<Integer> parse_ruby_integer(std::string_view text) {
    text = trim(text);
    const int sign = take_sign(text);
    const int base = take_hex_prefix(text)                          ? 16
                     : consume(text, "0b") || consume(text, "0B")   ? 2
                     : consume(text, "0o") || text.starts_with('0') ? 8
                                                                    : 10;
    if (text.starts_with('_') || text.ends_with('_') || contains(text, "__")) {
        return std::nullopt;
    }
    std::string digits(text);
    std::erase(digits, '_');
    const auto magnitude = parse_digits(digits, base);
    return magnitude ? std::optional(sign * *magnitude) : std::nullopt;
}

std::optional<Block> parse_block(std::string_view text) {
    if (!take_hex_prefix(text)) {
        return std::nullopt;
    }
    const std::string digits = std::string(text.size() % 2, '0').append(text);
    Bytes bytes(digits.size() / 2);
    return read_hex(digits, bytes.data()) ? std::optional(Block{std::string(as_text(bytes))}) : std::nullopt;
}

std::string to_string(const Value& value) {
    if (const auto* integer = value.as<Integer>()) {
        return fmt::format("{}", *integer);
    }
    if (const auto* real = value.as<double>()) {
        const std::string text = fmt::format("{}", *real);
        return text.find_first_of(".en") == std::string::npos ? text + ".0" : text;
    }
    if (const auto* block = value.as<Block>()) {
        return "0x" + to_hex(as_bytes(block->bytes));
    }
    if (const auto* array = value.as<Array>()) {
        std::vector<std::string> parts(array->size());
        std::transform(array->begin(), array->end(), parts.begin(), to_string);
        return "[" + join(parts, ", ") + "]";
    }
    return value.is_null() ? "" : *value.bytes();
}

void write_json(JsonWriter& json, const Value& value) {
    if (const auto* integer = value.as<Integer>()) {
        if (*integer < INT64_MIN || *integer > UINT64_MAX) {
            json.value(to_string(value));
        } else {
            *integer < 0 ? json.value(static_cast<std::int64_t>(*integer))
                         : json.value(static_cast<std::uint64_t>(*integer));
        }
    } else if (const auto* real = value.as<double>()) {
        json.value(*real);
    } else if (const auto* text = value.as<std::string>()) {
        json.value(*text);
    } else if (const auto* block = value.as<Block>()) {
        json.hex(as_bytes(block->bytes), "0x");
    } else if (const auto* array = value.as<Array>()) {
        json.open_array();
        for (const Value& element : *array) {
            write_json(json, element);
        }
        json.close_array();
    } else {
        json.null();
    }
}

std::string format_value(std::string_view format, const Value& value) {
    std::string_view rest = format;
    while (take_until(rest, '%'), consume(rest, "%")) {
    }
    const std::string_view shape = take_while(rest, [](char c) { return !is_letter(c); });
    const char conversion = rest.empty() ? '?' : rest[0];
    const double number = value.number().value_or(NAN);
    // Widths stay under 1000, so that a definition cannot ask for gigabytes of padding.
    const bool modest =
        std::search_n(shape.begin(), shape.end(), 4, 0, [](char c, int) { return is_digit(c); }) == shape.end();
    try {
        if (modest && !contains(shape, "*") && !contains(rest.substr(std::min<std::size_t>(1, rest.size())), "*")) {
            if (contains("diuxXo", {&conversion, 1}) && std::abs(number) <= 0x1p64) {
                const Integer whole =
                    value.as<Integer>() != nullptr ? *value.as<Integer>() : static_cast<Integer>(number);
                return whole < 0 ? fmt::sprintf(format, static_cast<long long>(whole))
                                 : fmt::sprintf(format, static_cast<unsigned long long>(whole));
            }
            if (contains("feEgG", {&conversion, 1}) && value.number()) {
                return fmt::sprintf(format, number);
            }
            if (conversion == 's') {
                return fmt::sprintf(format, to_string(value));
            }
        }
    } catch (const fmt::format_error&) {
        return to_string(value);
    }
    return to_string(value);
}

}  // namespace groundpipe::dictionary
