#include "base/json_reader.hpp"

#include <simdjson.h>

#include "base/json_writer.hpp"

namespace groundpipe {
namespace {

// Children are overwritten in place, so a stream of like lines stops allocating after the first.
void convert(simdjson::dom::element from, JsonValue& to) {
    using Type = simdjson::dom::element_type;
    std::size_t count = 0;
    const auto add_child = [&](std::string_view key, simdjson::dom::element child) {
        to.children.resize(std::max(to.children.size(), count + 1));
        to.children[count].key = key;
        convert(child, to.children[count++]);
    };
    to.shape = JsonValue::Shape::scalar;
    to.scalar = std::monostate{};
    switch (from.type()) {
        case Type::ARRAY:
            to.shape = JsonValue::Shape::array;
            for (const auto child : simdjson::dom::array(from)) {
                add_child({}, child);
            }
            break;
        case Type::OBJECT:
            to.shape = JsonValue::Shape::object;
            for (const auto member : simdjson::dom::object(from)) {
                add_child(member.key, member.value);
            }
            break;
        case Type::INT64:
        case Type::UINT64:
            if (from.is_uint64()) {
                to.scalar = std::uint64_t(from);
            } else {
                to.scalar = std::int64_t(from);
            }
            break;
        case Type::DOUBLE:
            to.scalar = double(from);
            break;
        case Type::STRING:
            to.scalar = std::string_view(from);
            break;
        case Type::BOOL:
            to.scalar = bool(from);
            break;
        default:
            break;
    }
    to.children.resize(count);
}

}  // namespace

const JsonValue* JsonValue::find(std::string_view name) const {
    for (const JsonValue& child : children) {
        if (child.key == name) {
            return &child;
        }
    }
    return nullptr;
}

const JsonValue& JsonValue::operator[](std::string_view name) const {
    static const JsonValue null;
    const JsonValue* found = find(name);
    return found != nullptr ? *found : null;
}

void JsonValue::write(JsonWriter& json) const {
    if (shape == Shape::scalar) {
        std::visit(
            [&]<typename T>(const T& held) {
                if constexpr (std::is_same_v<T, std::monostate>) {
                    json.null();
                } else {
                    json.value(held);
                }
            },
            scalar);
        return;
    }
    const bool object = shape == Shape::object;
    object ? json.open() : json.open_array();
    for (const JsonValue& child : children) {
        child.write(object ? json.escaped_key(child.key) : json);
    }
    object ? json.close() : json.close_array();
}

struct JsonParser::State {
    simdjson::dom::parser parser;
    std::string padded;
    JsonValue root;
};

JsonParser::JsonParser() : state_(std::make_unique<State>()) {}
JsonParser::~JsonParser() = default;

const JsonValue* JsonParser::parse_object(std::string_view text) {
    state_->padded.assign(text).append(simdjson::SIMDJSON_PADDING, ' ');
    simdjson::dom::element root;
    if (state_->parser.parse(state_->padded.data(), text.size(), false).get(root) != simdjson::SUCCESS ||
        !root.is_object()) {
        return nullptr;
    }
    convert(root, state_->root);
    return &state_->root;
}

}  // namespace groundpipe
