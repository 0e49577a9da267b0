// What tc-log shows, and how it learns of late answers.
#pragma once

#include "base/error.hpp"
#include "base/json_reader.hpp"
#include "base/json_writer.hpp"
#include "pass/send/ledger.hpp"

namespace groundpipe::pass {

void write_entry(JsonWriter& json, const Entry& entry);
/// Without the framing and the tags of a CTS1 command.
[[nodiscard]] std::string short_command(std::string_view label);
[[nodiscard]] std::string describe_entry(const Entry& entry);

/// Learns from tlm-decode's records: closes commands by their responses, and sees reboots in beacons.
class Updater {
public:
    /// Which link the records are from.
    enum class Source { unknown, real, simulated };

    explicit Updater(Ledger& ledger, Source source = Source::unknown);

    /// Applies and returns the event that a response proves, if any. Throws InputError if it could be the answer
    /// to more than one command.
    [[nodiscard]] std::optional<Event> take(const JsonValue& record, Millis now);
    /// Applies and returns what a beacon adds to the known reboots.
    [[nodiscard]] std::vector<Event> take_beacon(const JsonValue& record, Millis now);

private:
    [[nodiscard]] Source source_of(const JsonValue& record) const;
    [[nodiscard]] const Entry* find_command(const JsonValue& record) const;

    Ledger& ledger_;
    Source source_;
    std::unordered_multimap<std::uint64_t, const Entry*> by_tssent_;
    bool has_rehearsals_ = false;
};

}  // namespace groundpipe::pass
