#include "pass/files/evidence.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/hex.hpp"
#include "base/text.hpp"

namespace groundpipe::pass {
namespace {

constexpr std::size_t hash_digits = 64;
constexpr std::size_t shortest_cut_hash = 16;

bool starts_transfer(std::string_view action) {
    return action.starts_with("bulk_downlink_start") || action.starts_with("adcs_get_latest_sd_file");
}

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

// What is left of a JSON object that lost its end, with the last string closed, or without the last member.
std::string mend_end(std::string_view text) {
    const bool in_string = std::count(text.begin(), text.end(), '"') % 2 != 0;
    const std::string_view before_string = text.substr(0, text.rfind('"'));
    if (in_string && before_string.ends_with("sha256\":")) {
        return std::string(text) + "\"}";
    }
    return std::string(text.substr(0, text.rfind(','))) + "}";
}

std::string mend_start(std::string_view text) {
    const std::size_t comma = text.find(",\"");
    return comma == std::string_view::npos ? "" : "{" + std::string(text.substr(comma + 1));
}

// The members of a response that can be trusted. Across a lost middle part, a value could be spliced.
std::string mended_text(const JsonValue& record) {
    const std::string_view text = trim(record["text"].text());
    const std::vector<JsonValue>& missing = record["missing"].children;
    if (missing.empty()) {
        return std::string(text);
    }
    const std::uint64_t parts = record["parts"].count().value_or(0);
    if (missing.front().count() == parts - missing.size() + 1) {
        return mend_end(text);
    }
    return missing.back().count() == missing.size() ? mend_start(text) : "";
}

// In lower case; empty if too little of it is left to tell files apart.
std::string read_hash(const JsonValue& value, bool may_be_cut) {
    const std::string hex = lowered(value.text());
    const std::size_t shortest = may_be_cut ? shortest_cut_hash : hash_digits;
    const bool is_hex = hex.find_first_not_of("0123456789abcdef") == std::string::npos;
    return is_hex && hex.size() >= shortest && hex.size() <= hash_digits ? hex : "";
}

Evidence read_answer(const JsonValue& answer, bool lost_part) {
    const bool hashes_file = answer.find("file_sha256") != nullptr;
    const std::string hash = read_hash(answer[hashes_file ? "file_sha256" : "sha256"], lost_part);
    const std::string name(answer["file"].text());
    const auto size = answer["file_size"].count();
    if (!size) {
        return lost_part && !hash.empty() ? Claim{.sha256 = hash, .match_only = true} : Evidence();
    }
    const bool has_hash = !hash.empty() || !read_hash(answer["chunk_sha256"], lost_part).empty();
    const bool is_cut_blob = lost_part && !name.empty() && starts_transfer(answer["action"].text());
    if (!has_hash && !is_cut_blob) {
        return {};
    }
    check_limit(*size, "the size");
    const std::uint64_t offset = std::min(*size, answer["offset"].count().value_or(0));
    const std::uint64_t stated = answer["length"].count().value_or(0);
    const std::uint64_t length = std::min(stated == 0 ? *size : stated, *size - offset);
    // A plain "sha256" is of the range that was asked for. The ADCS blob asks for no range.
    const std::string sha256 = hashes_file || length == *size ? hash : "";
    const bool range_lost =
        lost_part && !hashes_file && answer["length"].is_null() && !answer["action"].text().starts_with("adcs");
    if (name.empty()) {
        return Claim{.size = *size, .sha256 = sha256, .match_only = range_lost};
    }
    Opening opening{.name = name, .size = size, .range = {offset, offset + length}, .late = lost_part};
    if (!range_lost && !hashes_file && length < *size) {
        opening.range_sha256 = hash.empty() ? read_hash(answer["chunk_sha256"], lost_part) : hash;
    }
    if (range_lost || sha256.size() < hash_digits) {
        opening.uncertain_sha256 = sha256;
        opening.match_only = range_lost;
    } else {
        opening.sha256 = sha256;
    }
    return opening;
}

Evidence read_response(const JsonValue& record) {
    const std::string_view text = trim(record["text"].text());
    if (record["code"].count().value_or(0) != 0) {
        return {};
    }
    if (text.starts_with("Bulk file downlink started")) {
        return Opening{};
    }
    if (!contains(text, "file_size") && !contains(text, "sha256")) {
        return {};
    }
    JsonParser parser;
    const std::string mended = mended_text(record);
    const JsonValue* answer = parser.parse_object(mended);
    return answer == nullptr ? Evidence() : read_answer(*answer, !record["missing"].children.empty());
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
