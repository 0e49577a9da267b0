// What tc-log shows, and how it learns of late answers.
#pragma once

#include "base/error.hpp"
#include "base/json_reader.hpp"
#include "base/json_writer.hpp"
#include "pass/send/ledger.hpp"

namespace groundpipe::pass {

void write_entry(JsonWriter& json, const Entry& entry);
[[nodiscard]] std::string describe_entry(const Entry& entry);

/// Closes commands from tlm-decode's records.
class Updater {
public:
    explicit Updater(Ledger& ledger);

    /// Applies and returns the event that a record proves, if any. Throws InputError if its tssent is ambiguous.
    [[nodiscard]] std::optional<Event> take(const JsonValue& record, Millis now);

private:
    Ledger& ledger_;
    /// Null where different commands share a tssent.
    std::unordered_map<std::uint64_t, const Entry*> by_tssent_;
};

}  // namespace groundpipe::pass
