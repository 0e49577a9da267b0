// The journal: one event a line, as JSON, only ever appended to. groundpipe-state(5) gives the format.
#pragma once

#include <span>

#include "base/error.hpp"
#include "base/file.hpp"
#include "base/json_reader.hpp"
#include "base/json_writer.hpp"
#include "pass/send/ledger.hpp"

namespace groundpipe::pass {

[[nodiscard]] inline std::string default_journal(const std::string& state_dir) {
    return state_dir + "/journal.jsonl";
}

class Journal {
public:
    /// Creates the file, private to the user, if need be. Throws IoError.
    explicit Journal(const std::string& path);

    /// Returns once the events are on disk. Throws IoError, and then leaves none of them.
    void append(std::span<const Event> events);

private:
    File file_;
};

void write_event(JsonWriter& json, const Event& event);

/// Applies one line. Returns false if it is not an event; throws UsageError if it is of a later version.
bool apply_line(std::string_view line, JsonParser& parser, Ledger& ledger);

/// A journal that does not exist is empty. Torn lines go to `warn` and are passed over.
void read_journal(const std::string& path, Ledger& ledger, const Notify& warn);

}  // namespace groundpipe::pass
