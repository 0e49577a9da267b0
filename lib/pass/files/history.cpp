#include "pass/files/history.hpp"

#include <algorithm>

#include "pass/files/assembler.hpp"

namespace groundpipe::pass {
namespace {

constexpr std::size_t most_claims = 1000;
constexpr std::uint64_t orders_per_ms = 1000;
// A tssent between the years 2001 and 2286 is a time; any other is only a number.
constexpr std::uint64_t earliest_time = 1'000'000'000'000;
constexpr std::uint64_t latest_time = 10 * earliest_time;

// FNV-1a. Marks are stored, so this must not change.
constexpr std::uint64_t empty_mark = 0xcbf29ce484222325;

std::uint64_t mix(std::uint64_t mark, std::string_view text) {
    constexpr std::uint64_t prime = 0x100000001b3;
    for (const char c : text) {
        mark = (mark ^ static_cast<unsigned char>(c)) * prime;
    }
    return mark * prime;
}

}  // namespace

History::History(Store& store, std::string_view name)
    : store_(store), first_mark_(mix(empty_mark, name)), mark_(first_mark_) {
    for (const Download& download : store.downloads) {
        known_.insert(download.marks.begin(), download.marks.end());
        last_order_ = std::max(last_order_, download.hashed_at);
    }
    for (const Claim& claim : store.claims) {
        known_.insert(claim.mark);
        last_order_ = std::max(last_order_, claim.order);
    }
}

void History::note(const JsonValue& record, std::optional<Millis> received) {
    const std::uint64_t tssent = record["tssent"].count().value_or(0);
    for (const std::string_view key : {"received", "text", "message", "data"}) {
        mark_ = mix(mark_, record[key].text());
    }
    mark_ = mix(mark_, std::to_string(record["offset"].count().value_or(tssent)));
    const std::uint64_t time = received ? static_cast<std::uint64_t>(*received) : tssent;
    time_ = time >= earliest_time && time < latest_time ? time : 0;
}

bool History::is_repeat(const Download& download) const {
    return !download.marks.empty() && known_.contains(download.marks.back());
}

void History::add(Claim claim) {
    claim.mark = mix(mark_, "claim");
    if (known_.contains(claim.mark)) {
        return;
    }
    const bool time_decides = time_ != 0 && time_ != last_order_ / orders_per_ms;
    claim.order = time_decides ? time_ * orders_per_ms : last_order_ + 1;
    claim.after = store_.last_id();
    last_order_ = std::max(last_order_, claim.order);
    std::vector<Claim>& claims = store_.claims;
    claims.push_back(std::move(claim));
    if (claims.size() > most_claims) {
        apply_claims(store_);
        const std::size_t kept = std::min(claims.size(), most_claims / 2);
        claims.erase(claims.begin(), claims.end() - static_cast<std::ptrdiff_t>(kept));
    }
}

}  // namespace groundpipe::pass
