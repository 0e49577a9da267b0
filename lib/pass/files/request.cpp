#include "pass/files/request.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"
#include "cts1/command.hpp"

namespace groundpipe::pass {
namespace {

// A further command, with its response and closing log line, takes about as long as four chunks.
constexpr std::uint64_t chunks_per_command = 4;

Ranges wanted_bytes(const Download& download) {
    const std::uint64_t chunk = cts1::chunk_size(download.layout);
    const std::uint64_t end = download.have.end();
    Ranges wanted;
    if (download.fails_hash() || download.standing == Download::Standing::changed) {
        wanted.add({0, end});
        return wanted;
    }
    for (const Range& gap : download.missing()) {
        wanted.add(gap);
    }
    if (!download.looks_whole() || download.complete()) {
        return wanted;
    }
    // Nothing is missing but proof. The first chunk shows which file the hash after it is of, even if the size
    // has changed; the last, with its closing line, shows whose bytes these are.
    wanted = download.guessed;
    wanted.add({0, std::min(chunk, end)});
    if (!download.name_tied && end > 0) {
        wanted.add({(end - 1) / chunk * chunk, end});
    }
    return wanted;
}

std::vector<Range> ranges_to_fetch(const Download& download) {
    const std::uint64_t chunk = cts1::chunk_size(download.layout);
    std::vector<Range> merged;
    for (const Range& gap : wanted_bytes(download).all()) {
        if (!merged.empty() && gap.start - merged.back().end <= chunks_per_command * chunk) {
            merged.back().end = gap.end;
        } else {
            merged.push_back(gap);
        }
    }
    // An odd length from 0 would pass for the whole file if the size is wrong, or the file has grown.
    const bool size_is_sure = download.stated_size && download.published.empty();
    if (!size_is_sure && !merged.empty() && merged[0].start == 0) {
        merged[0].end = (merged[0].end + chunk - 1) / chunk * chunk;
    }
    const std::uint64_t longest = cts1::max_request_size / chunk * chunk;
    std::vector<Range> requests;
    for (const Range& range : merged) {
        for (std::uint64_t start = range.start; start < range.end; start += longest) {
            requests.push_back({start, std::min(start + longest, range.end)});
        }
    }
    // Length 0 asks for the rest. It starts a chunk early, since an offset at the very end is an error aboard.
    if (const std::uint64_t end = download.have.end();
        !download.size() && (end == 0 || download.short_end != end || end % cts1::max_request_size == 0)) {
        requests.push_back({end - std::min(end, chunk), end - std::min(end, chunk)});
    }
    return requests;
}

}  // namespace

bool is_wanted(const Store& /*store*/, const Download& download) {
    return !download.superseded && (!download.complete() || download.standing != Download::Standing::current);
}

void write_download(JsonWriter& json, const Store& store, const Download& download) {
    json.open().field("path", store.path_of(download)).key("name");
    download.name.empty() ? json.null() : json.value(download.name);
    json.field("size", download.size()).field("complete", download.complete()).key("missing").open_array();
    for (const Range& gap : download.missing()) {
        json.open_array().value(gap.start).value(gap.end).close_array();
    }
    json.close_array().key("sha256");
    download.has_all() ? json.value(download.sha256) : json.null();
    json.field("verified", download.verified()).field("received_bytes", download.have.count());
    if (download.fails_hash()) {
        json.field("expected_sha256", download.expected_sha256());
    }
    json.end_line();
}

std::vector<std::string> request_plan(const Download& download, bool blob) {
    return request_plan_through(download, blob ? std::optional(2U) : std::nullopt);
}

std::vector<std::string> request_plan_through(const Download& download, std::optional<unsigned> blob) {
    const std::string& name = download.name;
    if (name.empty()) {
        throw InputError("its path on the satellite is unknown; give --name PATH");
    }
    // The name came from the satellite, and must not be able to add arguments or commands to a plan.
    if (name.find_first_of(blob ? ",)!;" : ",)!") != std::string::npos || printable(name) != name) {
        throw InputError("its name {} holds a character that a command cannot carry", quote(name));
    }
    std::vector<std::string> lines;
    for (const Range& range : ranges_to_fetch(download)) {
        lines.push_back(
            blob ? fmt::format("exec_blob_from_fs(blobs/bulk_downlink_start_v{}.blob,0,{};{};{})", *blob, name,
                               range.start, range.size())
                 : fmt::format("comms_bulk_file_downlink_start({},{},{})", name, range.start, range.size()));
    }
    const bool has_own_hash = !download.stated_sha256.empty() && download.size();
    if (!has_own_hash || download.looks_whole()) {
        lines.push_back(fmt::format("fs_read_file_sha256_hash_json({},0,0)", name));
    }
    return lines;
}

}  // namespace groundpipe::pass
