#include "pass/files/download.hpp"

#include "base/digest.hpp"
#include "base/hex.hpp"

namespace groundpipe::pass {
namespace {

bool agree(const std::string& a, const std::string& b) { return a.empty() || b.empty() || a == b; }

void fill(std::string& mine, const std::string& theirs) { mine = mine.empty() ? theirs : mine; }

}  // namespace

std::optional<std::uint64_t> Download::implied_size() const {
    // A request that ends on a whole chunk, or at the most that one gives, may have stopped short of the file's
    // end.
    const bool ends_short = request_size % cts1::chunk_size(layout) != 0 && request_size < cts1::max_request_size;
    return ends_short && have.end() <= request_size && (request_from_zero || short_end == request_size)
               ? std::optional(request_size)
               : std::nullopt;
}

std::optional<std::uint64_t> Download::size() const {
    return stated_size ? stated_size : claim ? claim->size : implied_size();
}

bool Download::looks_whole() const {
    if (size()) {
        return has_all();
    }
    return !have.empty() && have.count() == have.end() && short_end == have.end();
}

bool Download::proved() const {
    if (!has_all() || (!name.empty() && !name_tied)) {
        return false;
    }
    // Two requests may have been for two versions of the file, so only a hash can vouch for their sum.
    return expected_sha256().empty() ? unbroken == have.end() : matches_hash();
}

void Download::drop_guessed(Range range) {
    for (const Range& part : guessed.within(range)) {
        have.remove(part);
        guessed.remove(part);
        sha256.clear();
    }
    if (short_end > have.end()) {
        short_end = 0;
    }
}

void Download::set_name(const std::string& path) {
    name = path;
    name_hash = to_hex(groundpipe::sha256(as_bytes(path))).substr(0, 6);
}

bool Download::may_be(const Download& other) const {
    const std::uint64_t limit = stated_size.value_or(other.stated_size.value_or(max_file_size));
    return agree(name, other.name) && agree(name_hash, other.name_hash) &&
           agree(stated_sha256, other.stated_sha256) && other.stated_size.value_or(limit) == limit &&
           std::max(have.end(), other.have.end()) <= limit;
}

void Download::learn_from(const Download& other) {
    fill(name, other.name);
    fill(name_hash, other.name_hash);
    fill(stated_sha256, other.stated_sha256);
    stated_size = stated_size ? stated_size : other.stated_size;
    layout = other.have.empty() ? layout : other.layout;
    short_end = std::max(short_end, other.short_end);
    if (other.request_size >= request_size) {
        request_from_zero = other.request_from_zero || (request_from_zero && other.request_size == request_size);
        request_size = other.request_size;
    }
    first = std::min(first, other.first);
    latest = std::max(latest, other.latest);
    touched = touched || other.touched;
    name_tied = name_tied || other.name_tied;
    unbroken = std::max(unbroken, other.unbroken);
    hashed_at = std::max(hashed_at, other.hashed_at);
    marks.insert(marks.end(), other.marks.begin(), other.marks.end());
}

}  // namespace groundpipe::pass
