// The JSON members of each kind of record, as tlm-decode(1) lists them.
#pragma once

#include "base/json_writer.hpp"
#include "cts1/record.hpp"

namespace groundpipe::pass {

/// `csp`, `crc`, `received` and `station`, where the input gave them.
void write_envelope(JsonWriter& json, const cts1::Record& record);

void write_members(JsonWriter& json, const cts1::Response& response);
void write_members(JsonWriter& json, const cts1::Log& log);
void write_members(JsonWriter& json, const cts1::FileChunk& chunk);
void write_members(JsonWriter& json, const cts1::Damage& damage, const cts1::Origin& origin, std::string_view file);

}  // namespace groundpipe::pass
