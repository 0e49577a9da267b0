#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <variant>
#include <vector>

namespace groundpipe {

class JsonWriter;

/// A parsed value. Its text belongs to the JsonParser that made it and lasts until the next parse.
struct JsonValue {
    enum class Shape { scalar, array, object };

    Shape shape = Shape::scalar;
    std::string_view key;
    std::variant<std::monostate, bool, std::uint64_t, std::int64_t, double, std::string_view> scalar;
    std::vector<JsonValue> children;

    /// The member called `name`, or nullptr.
    [[nodiscard]] const JsonValue* find(std::string_view name) const;
    /// The member called `name`, or a null value.
    [[nodiscard]] const JsonValue& operator[](std::string_view name) const;

    [[nodiscard]] bool is_null() const { return shape == Shape::scalar && scalar.index() == 0; }
    [[nodiscard]] bool is_true() const { return get<bool>().value_or(false); }
    /// A whole number that is not negative.
    [[nodiscard]] std::optional<std::uint64_t> count() const { return get<std::uint64_t>(); }
    /// A string's text; empty for anything else.
    [[nodiscard]] std::string_view text() const { return get<std::string_view>().value_or(""); }

    template <typename T>
    [[nodiscard]] std::optional<T> get() const {
        const T* held = std::get_if<T>(&scalar);
        return held != nullptr ? std::optional(*held) : std::nullopt;
    }

    void write(JsonWriter& json) const;
};

class JsonParser {
public:
    JsonParser();
    ~JsonParser();

    /// The object in `text`, or nullptr if it holds anything else.
    [[nodiscard]] const JsonValue* parse_object(std::string_view text);

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace groundpipe
