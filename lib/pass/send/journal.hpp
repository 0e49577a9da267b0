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

/// Follows a journal that others may be adding to.
class JournalReader {
public:
    JournalReader(std::string path, Ledger& ledger) : path_(std::move(path)), ledger_(ledger) {}

    /// Applies the lines that are new since the last call, except those of `own_run`, and returns whether there
    /// were any. A journal that does not exist is empty. Torn lines go to `warn` and are passed over.
    bool catch_up(const Notify& warn, std::string_view own_run = "");

private:
    std::string path_;
    Ledger& ledger_;
    File file_;
    std::uint64_t offset_ = 0;
    std::size_t lines_ = 0;
};

void write_event(JsonWriter& json, const Event& event);

/// Applies one line. Returns false if it is not an event; throws UsageError if it is from a later release.
bool apply_line(std::string_view line, JsonParser& parser, Ledger& ledger);

/// Reads all of a journal, as JournalReader does.
void read_journal(const std::string& path, Ledger& ledger, const Notify& warn);

}  // namespace groundpipe::pass
