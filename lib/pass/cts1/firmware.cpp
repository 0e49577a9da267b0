#include "pass/cts1/firmware.hpp"

#include "cts1/parse.hpp"

namespace groundpipe::pass {
namespace {

constexpr std::string_view flight_mission = "cts1-flight";
constexpr std::size_t basic_beacon_size = 130;

// A bench model of the specification can send the weak signs too.
bool is_flight_packet(const cts1::Record& record, bool weak_signs) {
    if (const auto* beacon = std::get_if<cts1::Beacon>(&record.body)) {
        const bool is_basic = beacon->type() == cts1::PacketType::beacon;
        return cts1::is_layout_size(beacon->type(), beacon->bytes.size()) &&
               (!is_basic || (weak_signs && beacon->bytes.size() == basic_beacon_size));
    }
    const auto* chunk = std::get_if<cts1::FileChunk>(&record.body);
    return weak_signs && chunk != nullptr && chunk->layout == cts1::Layout::offset;
}

}  // namespace

Firmware::Firmware(const SendOptions& options, const Ledger& ledger, RepeatPolicy& policy)
    : options_(options), policy_(policy) {
    // Each sat-sim is another satellite, but a station that has flown one is likely to be flying it still.
    if (options.mission_assumed && !ledger.simulated()) {
        for (const auto& [name, run] : ledger.runs()) {
            if (!run.simulated) {
                examine(run);
            }
        }
    }
}

void Firmware::examine(const Message& message) {
    if (policy_.needs_guard() || !message.command) {
        return;
    }
    const cts1::Command command = cts1::parse(message.label, cts1::Dialect::flight).command;
    if (command.response_file || command.checksum || cts1::sets_guard(command).has_value()) {
        recognise("the plan");
    }
}

void Firmware::examine(const cts1::Record& record) {
    if (is_flight_packet(record, options_.mission_assumed)) {
        recognise("the downlink");
    }
}

void Firmware::examine(const Run& earlier) {
    if (earlier.mission == flight_mission) {
        recognise("the journal");
    }
}

void Firmware::recognise(std::string_view sign) {
    if (!policy_.needs_guard()) {
        policy_.require_guard();
        sign_ = sign;
    }
}

void Firmware::repeating(const Job& job) {
    if (!policy_.needs_guard() && !policy_.guard_confirmed()) {
        unguarded_repeats_.insert(job.id);
        unguarded_copies_ = unguarded_copies_ || (job.traits.run_at != 0 && options_.scheduled_copies > 1);
    }
}

std::string Firmware::mission() const { return sign_.empty() ? options_.mission : std::string(flight_mission); }

bool Firmware::may_have_run_twice(const Job& job) const {
    return !sign_.empty() && !drops_repeats_ && unguarded_repeats_.contains(job.id);
}

std::optional<std::string> Firmware::warning(bool any_withheld) const {
    if (sign_.empty() && options_.mission_assumed && unguarded_copies_ && !drops_repeats_) {
        return "no mission is named, so scheduled commands were repeated as under cts1, and nothing showed that "
               "the "
               "satellite drops repeats; the flight firmware would run every copy; give --mission";
    }
    const bool mattered = any_withheld || (!unguarded_repeats_.empty() && !drops_repeats_);
    if (sign_.empty() || !mattered || policy_.guard_confirmed()) {
        return std::nullopt;
    }
    return fmt::format(
        "{} shows the flight firmware, so the mission is taken to be {}, where repeats need the guard; name the "
        "mission with --mission when you build and send",
        sign_, flight_mission);
}

}  // namespace groundpipe::pass
