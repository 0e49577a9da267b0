// A frame's header fields as members of a JSON object.
#pragma once

#include "base/json_writer.hpp"
#include "framing/layer.hpp"

namespace groundpipe::framing {

inline void write_field(JsonWriter& json, const Field& field) {
    json.escaped_key(field.name);
    if (field.list) {
        json.array(*field.list);
    } else {
        std::visit([&](const auto& value) { json.value(value); }, field.value);
    }
}

}  // namespace groundpipe::framing
