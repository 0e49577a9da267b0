#include "pass/records/copies.hpp"

#include <fmt/core.h>

#include "base/digest.hpp"
#include "cts1/trailer.hpp"

namespace groundpipe::pass {
namespace {

// What all copies have in common, whether or not a station kept the header and the CRC.
std::string content_of(const cts1::Record& record) {
    if (const auto* response = std::get_if<cts1::Response>(&record.body)) {
        return fmt::format("response {} {} {} {} {} {} {} {}", response->tssent, response->code.value_or(0),
                           response->duration_ms.value_or(0), response->part, response->parts,
                           response->missing.size(), response->command, response->text);
    }
    if (const auto* log = std::get_if<cts1::Log>(&record.body)) {
        return fmt::format("log {}", log->text);
    }
    if (const auto* chunk = std::get_if<cts1::FileChunk>(&record.body)) {
        return fmt::format("chunk {} {} {} {}", chunk->seq, chunk->total, chunk->offset, as_text(chunk->data));
    }
    if (const auto* beacon = std::get_if<cts1::Beacon>(&record.body)) {
        return fmt::format("beacon {}", as_text(beacon->bytes));
    }
    return fmt::format("other {}", as_text(cts1::without_crcs(std::get<cts1::Unknown>(record.body).bytes)));
}

std::pair<std::uint64_t, std::uint64_t> fingerprint_of(std::string_view text) {
    const Sha256Digest digest = sha256(as_bytes(text));
    return {load_le<std::uint64_t>(digest), load_le<std::uint64_t>(digest, sizeof(std::uint64_t))};
}

}  // namespace

bool CopyFinder::is_copy(const cts1::Record& record) {
    if (std::holds_alternative<cts1::Damage>(record.body)) {
        return false;
    }
    if (times_heard_.size() >= max_remembered_packets) {
        times_heard_.clear();
        times_passed_.clear();
        has_forgotten_ = true;
    }
    const Fingerprint content = fingerprint_of(content_of(record));
    const Fingerprint from_source =
        fingerprint_of(fmt::format("{} {} {} {}", content.first, content.second, file_, record.origin.station));
    const std::size_t heard = ++times_heard_[from_source];
    std::size_t& passed = times_passed_[content];
    if (heard <= passed) {
        ++copies_;
        return true;
    }
    passed = heard;
    return false;
}

}  // namespace groundpipe::pass
