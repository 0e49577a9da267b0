#include "pass/files/evidence.hpp"

#include "base/error.hpp"
#include "base/hex.hpp"
#include "base/text.hpp"

namespace groundpipe::pass {
namespace {

void check_limit(std::uint64_t value, std::string_view what) {
    if (value > max_file_size) {
        throw InputError("{} {} is past the limit of {} bytes for a file", what, value, max_file_size);
    }
}

Chunk read_chunk(const JsonValue& record) {
    const auto offset = record["offset"].count();
    Chunk chunk{offset.value_or(0),
                {},
                record["layout"].text() == "sequenced" ? cts1::Layout::sequenced : cts1::Layout::offset};
    if (!offset || !record["data"].get<std::string_view>() || try_parse_hex(record["data"].text(), chunk.data) ||
        record["length"].count().value_or(chunk.data.size()) != chunk.data.size()) {
        throw InputError("a file_chunk needs an offset, and hex data of its stated length");
    }
    check_limit(chunk.offset, "the offset");
    check_limit(chunk.offset + chunk.data.size(), "the offset");
    return chunk;
}

// "Bulk downlink complete. N bytes (M packets) downlinked. File: PATH"
Evidence read_log(const JsonValue& record) {
    std::string_view rest = record[record["message"].is_null() ? "text" : "message"].text();
    const std::size_t start = rest.find(cts1::download_complete_message);
    if (start != 0 && (start == std::string_view::npos || !rest.substr(0, start).ends_with("]: "))) {
        return {};
    }
    rest.remove_prefix(start + cts1::download_complete_message.size());
    const auto length = parse_int<std::uint64_t>(take_while(rest, is_digit));
    if (!length || !take_until(rest, ':').ends_with("File")) {
        return {};
    }
    return Closing{std::string(trim(rest)), *length};
}

Evidence read_response(const JsonValue& record) {
    const std::string_view text = trim(record["text"].text());
    if (record["code"].count().value_or(0) != 0) {
        return {};
    }
    if (text.starts_with("Bulk file downlink started")) {
        return Opening{};
    }
    JsonParser parser;
    const JsonValue* answer =
        text.starts_with('{') && contains(text, "file_size") ? parser.parse_object(text) : nullptr;
    if (answer == nullptr || !(*answer)["file_size"].count() || (*answer)["sha256"].text().size() != 64) {
        return {};
    }
    const std::uint64_t size = *(*answer)["file_size"].count();
    check_limit(size, "the size");
    const std::uint64_t offset = std::min(size, (*answer)["offset"].count().value_or(0));
    const std::uint64_t stated = (*answer)["length"].count().value_or(0);
    const std::uint64_t length = std::min(stated == 0 ? size : stated, size - offset);
    // Both commands hash only the range that was asked for.
    const std::string sha256 = length == size ? lowered((*answer)["sha256"].text()) : "";
    if (const std::string_view name = (*answer)["file"].text(); !name.empty()) {
        return Opening{std::string(name), size, sha256, {offset, offset + length}};
    }
    return Claim{size, sha256};
}

Evidence read_beacon(const JsonValue& record) {
    std::string_view hex = record["fields"]["bulk_downlink_file_path_sha256_prefix"].text();
    consume(hex, "0x");
    return hex.size() != 6 || hex == "000000" || record["stored"].is_true() ? Evidence() : NameHash{lowered(hex)};
}

}  // namespace

Evidence read_evidence(const JsonValue& record) {
    const std::string_view type = record["type"].text();
    return type == "file_chunk"        ? read_chunk(record)
           : type == "log"             ? read_log(record)
           : type == "response"        ? read_response(record)
           : type == "beacon_extended" ? read_beacon(record)
                                       : Evidence();
}

}  // namespace groundpipe::pass
