// The index of a folder of downloads, as JSON Lines. groundpipe-state(5) gives the format.
#include "base/error.hpp"
#include "base/json_reader.hpp"
#include "base/json_writer.hpp"
#include "base/text.hpp"
#include "pass/files/store.hpp"

namespace groundpipe::pass {
namespace {

constexpr std::uint64_t version = 2;

Ranges read_ranges(const JsonValue& json) {
    Ranges ranges;
    const std::vector<JsonValue>& edges = json.children;
    for (std::size_t i = 0; i + 1 < edges.size(); i += 2) {
        ranges.add({edges[i].count().value_or(0), edges[i + 1].count().value_or(0)});
    }
    return ranges;
}

void write_ranges(JsonWriter& json, const Ranges& ranges) {
    json.open_array();
    for (const Range& range : ranges.all()) {
        json.value(range.start).value(range.end);
    }
    json.close_array();
}

// Version 1 has no order but that of its lines.
Claim read_claim(const JsonValue& json, std::size_t line) {
    return {.size = json["claimed_size"].count().value_or(0),
            .sha256 = std::string(json["sha256"].text()),
            .after = json["after"].count().value_or(0),
            .name = std::string(json["name"].text()),
            .order = json["order"].count().value_or(line),
            .mark = json["mark"].count().value_or(0),
            .match_only = json["match_only"].is_true()};
}

bool is_known_version(const JsonValue& json) {
    const std::uint64_t found = json["v"].count().value_or(0);
    return found >= 1 && found <= version;
}

Download read_download(const JsonValue& json) {
    const auto number = [&](std::string_view key) { return json[key].count().value_or(0); };
    const auto text = [&](std::string_view key) { return std::string(json[key].text()); };
    Download download{number("id"),
                      number("first"),
                      number("latest"),
                      {},
                      json["layout"].text() == "sequenced" ? cts1::Layout::sequenced : cts1::Layout::offset,
                      number("short_end"),
                      text("name"),
                      text("name_hash"),
                      json["stated_size"].count(),
                      text("stated_sha256"),
                      number("request_size"),
                      json["request_from_zero"].is_true(),
                      json["open"].is_true(),
                      json["stray"].is_true(),
                      text("published"),
                      text("sha256")};
    download.have = read_ranges(json["have"]);
    download.guessed = read_ranges(json["guessed"]);
    download.name_tied = json["name_tied"].get<bool>().value_or(!download.name.empty());
    download.unbroken = number("unbroken");
    download.hashed_at = number("hashed_at");
    for (const JsonValue& mark : json["marks"].children) {
        download.marks.push_back(mark.count().value_or(0));
    }
    const bool escapes = download.published.starts_with('/') || contains("/" + download.published, "/.");
    if (std::max(download.have.end(), download.stated_size.value_or(0)) > max_file_size || escapes) {
        throw InputError("download {} is out of bounds", download.id);
    }
    return download;
}

}  // namespace

std::string write_index(std::uint64_t last_id, const std::list<Download>& downloads,
                        const std::vector<Claim>& claims) {
    Buffer out;
    JsonWriter json(out);
    json.open().field("v", version).field("last_id", last_id).end_line();
    for (const Download& each : downloads) {
        json.open()
            .field("id", each.id)
            .field("first", each.first)
            .field("latest", each.latest)
            .field("name", each.name)
            .field("name_hash", each.name_hash);
        json.field("layout", each.layout == cts1::Layout::sequenced ? "sequenced" : "offset")
            .field("short_end", each.short_end);
        json.field("stated_size", each.stated_size).field("stated_sha256", each.stated_sha256);
        json.field("request_size", each.request_size).field("request_from_zero", each.request_from_zero);
        json.field("open", each.open)
            .field("stray", each.stray)
            .field("published", each.published)
            .field("sha256", each.sha256);
        json.field("name_tied", each.name_tied).field("unbroken", each.unbroken).field("hashed_at", each.hashed_at);
        write_ranges(json.key("have"), each.have);
        write_ranges(json.key("guessed"), each.guessed);
        json.key("marks").array(each.marks).end_line();
    }
    for (const Claim& claim : claims) {
        json.open()
            .field("claimed_size", claim.size)
            .field("sha256", claim.sha256)
            .field("after", claim.after)
            .field("name", claim.name)
            .field("order", claim.order)
            .field("mark", claim.mark)
            .field("match_only", claim.match_only)
            .end_line();
    }
    return std::string(out.view());
}

std::uint64_t read_index(std::string_view text, std::list<Download>& downloads, std::vector<Claim>& claims) {
    JsonParser parser;
    std::uint64_t last_id = 0;
    for (std::size_t line = 1; line == 1 || !text.empty(); ++line) {
        const JsonValue* json = parser.parse_object(take_until(text, '\n'));
        if (json == nullptr || (line == 1 && !is_known_version(*json))) {
            throw InputError("line {} is damaged, or from a later release", line);
        }
        if (line == 1) {
            last_id = (*json)["last_id"].count().value_or(0);
        } else if ((*json)["claimed_size"].count()) {
            claims.push_back(read_claim(*json, line));
        } else {
            downloads.push_back(read_download(*json));
        }
    }
    return last_id;
}

}  // namespace groundpipe::pass
