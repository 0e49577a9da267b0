// Updater: what records prove about commands and reboots.
#include <algorithm>

#include "pass/send/report.hpp"

namespace groundpipe::pass {
namespace {

// A satellite's clock that shows less, or more than this ahead of ours, has not been set.
constexpr Millis earliest_set_clock = 1'577'836'800'000;
constexpr Millis largest_clock_lead = 60'000;
// Two beacons of one boot give times of boot this close.
constexpr Millis boot_tolerance = 50;

Status status_of(const JsonValue& response) { return response["code"].count() == 0 ? Status::ok : Status::failed; }

bool could_be_answer_of(const Entry& entry, const JsonValue& response) {
    if (!entry.answered()) {
        return true;
    }
    const std::string_view text = response["text"].text();
    const bool texts_agree = text.starts_with(entry.text) || !response["complete"].is_true();
    return entry.status == status_of(response) && texts_agree;
}

// With no usable time, a beacon is taken to be new. That may stop a safe repeat, and never allows an unsafe one.
Millis time_of(const JsonValue& beacon, Millis now) {
    for (const std::string_view key : {"received", "time"}) {
        const std::optional<Millis> time = parse_iso_time(beacon[key].text());
        if (time && *time >= earliest_set_clock && *time <= now + largest_clock_lead) {
            return std::min(*time, now);
        }
    }
    return now;
}

}  // namespace

Updater::Updater(Ledger& ledger, Source source) : ledger_(ledger), source_(source) {
    for (const Entry& entry : ledger.entries()) {
        has_rehearsals_ = has_rehearsals_ || entry.simulated;
        if (entry.tssent != 0 && entry.attempts > 0) {
            by_tssent_.emplace(entry.tssent, &entry);
        }
    }
}

// What sat-sim sends has no station and no time of reception.
Updater::Source Updater::source_of(const JsonValue& record) const {
    const bool from_station = !record["station"].is_null() || !record["received"].is_null();
    return source_ == Source::unknown && from_station ? Source::real : source_;
}

const Entry* Updater::find_command(const JsonValue& record) const {
    const std::uint64_t tssent = record["tssent"].count().value_or(0);
    const Source source = source_of(record);
    std::vector<const Entry*> candidates;
    const auto [first, last] = by_tssent_.equal_range(tssent);
    for (auto each = first; each != last; ++each) {
        if (source == Source::unknown || each->second->simulated == (source == Source::simulated)) {
            candidates.push_back(each->second);
        }
    }
    const auto is_real = [](const Entry* entry) { return !entry->simulated; };
    if (std::any_of(candidates.begin(), candidates.end(), is_real)) {
        std::erase_if(candidates,
                      [&](const Entry* entry) { return entry->simulated && !could_be_answer_of(*entry, record); });
    }
    if (candidates.size() == 1) {
        return candidates[0];
    }
    if (std::all_of(candidates.begin(), candidates.end(), [](const Entry* entry) { return entry->answered(); })) {
        return nullptr;
    }
    if (std::count_if(candidates.begin(), candidates.end(), is_real) == 1) {
        throw InputError(
            "tssent {} was also rehearsed, and this response may be sat-sim's; give --source real or --source "
            "simulated",
            tssent);
    }
    throw InputError("tssent {} was sent on different commands, so its response closes none of them", tssent);
}

std::optional<Event> Updater::take(const JsonValue& record, Millis now) {
    const auto code = record["code"].count();
    const Entry* entry = record["type"].text() == "response" && code ? find_command(record) : nullptr;
    if (entry == nullptr) {
        return std::nullopt;
    }
    Event event{.kind = Event::Kind::status,
                .time = now,
                .run = "update",
                .id = entry->id,
                .status = status_of(record),
                .code = static_cast<unsigned>(*code),
                .text = std::string(record["text"].text()),
                .simulated = entry->simulated};
    if (entry->answered() && (entry->status != event.status || event.text.size() <= entry->text.size())) {
        return std::nullopt;
    }
    ledger_.apply(event);
    return event;
}

std::vector<Event> Updater::take_beacon(const JsonValue& record, Millis now) {
    const std::string_view type = record["type"].text();
    const auto count = record["fields"]["uptime_ms"].count();
    const bool is_live = (type == "beacon" || type == "beacon_extended") && !record["stored"].is_true();
    if (!is_live || !count || *count > UINT32_MAX) {
        return {};
    }
    const auto uptime = static_cast<Millis>(*count);
    const Millis time = time_of(record, now);
    const Source source = source_of(record);
    std::vector<Event> events;
    // A beacon of unknown source counts on both links, as all that it can do is to stop a repeat.
    for (const bool simulated : {false, true}) {
        const bool applies = simulated ? source != Source::real && has_rehearsals_ : source != Source::simulated;
        const BootHistory& boots = ledger_.boots(simulated);
        if (applies && !boots.has_seen(uptime) && time - uptime - boot_tolerance > boots.booted()) {
            events.push_back({.kind = Event::Kind::uptime,
                              .time = time,
                              .run = "update",
                              .uptime = uptime,
                              .simulated = simulated});
            ledger_.apply(events.back());
        }
    }
    return events;
}

}  // namespace groundpipe::pass
