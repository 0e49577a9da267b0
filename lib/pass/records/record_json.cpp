#include "pass/records/record_json.hpp"

#include "framing/csp.hpp"

namespace groundpipe::pass {
namespace {

void write_csp(JsonWriter& json, std::uint32_t word) {
    const csp::Header header = csp::Header::unpack(word);
    json.key("csp").open().field("priority", header.priority).field("src", header.src).field("dst", header.dst);
    json.field("dport", header.dport).field("sport", header.sport).field("flags", header.flags).close();
}

}  // namespace

void write_envelope(JsonWriter& json, const cts1::Record& record) {
    // Nearly every packet has this header, so its text is made once.
    static const Buffer usual_csp = [] {
        Buffer text;
        JsonWriter writer(text);
        write_csp(writer, cts1::downlink_header);
        return text;
    }();
    if (record.csp == cts1::downlink_header) {
        json.raw(usual_csp.view());
    } else if (record.csp) {
        write_csp(json, *record.csp);
    }
    if (record.crc != cts1::Crc::unknown) {
        record.crc == cts1::Crc::ok ? json.raw(R"("crc":"ok",)") : json.raw(R"("crc":"absent",)");
    }
    if (record.origin.received) {
        json.key("received").time(*record.origin.received);
    }
    if (!record.origin.station.empty()) {
        json.field("station", record.origin.station);
    }
}

void write_members(JsonWriter& json, const cts1::Response& response) {
    json.field("tssent", response.tssent).field("code", response.code).field("duration_ms", response.duration_ms);
    json.field("parts", response.parts).field("complete", response.missing.empty() && !response.is_part());
    json.key("missing").array(response.missing).field("text", response.text);
    if (!response.command.empty()) {
        json.field("command", response.command);
    }
}

void write_members(JsonWriter& json, const cts1::Log& log) {
    json.field("text", log.text);
    if (log.parsed) {
        json.key("time").time(log.time).key("time_source");
        log.time_source.empty() ? json.null() : json.value(log.time_source);
        json.field("context", log.context)
            .field("system", log.system)
            .field("severity", log.severity)
            .field("message", log.message);
    }
}

void write_members(JsonWriter& json, const cts1::FileChunk& chunk) {
    if (chunk.layout == cts1::Layout::sequenced) {
        json.field("layout", "sequenced").field("seq", chunk.seq).field("total", chunk.total);
    } else {
        json.field("layout", "offset");
    }
    if (chunk.layout_guessed) {
        json.field("layout_guessed", true);
    }
    json.field("offset", chunk.offset).field("length", chunk.data.size()).key("data").hex(chunk.data);
}

void write_members(JsonWriter& json, const cts1::Damage& damage, const cts1::Origin& origin,
                   std::string_view file) {
    json.field("error", damage.cause).field("file", file);
    origin.line != 0 ? json.field("line", origin.line) : json.field("byte", origin.byte);
    json.key("hex").hex(damage.bytes);
}

}  // namespace groundpipe::pass
