#include "cli/run/journal.hpp"

#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "cli/log.hpp"
#include "cli/streams.hpp"
#include "pass/send/journal.hpp"
#include "pass/send/report.hpp"

namespace groundpipe::cli {
namespace {

std::size_t update(const JournalArguments& arguments, const std::string& path, pass::Ledger& ledger) {
    pass::Updater updater(ledger, arguments.source);
    std::vector<pass::Event> events;
    const auto save = [&] {
        if (!events.empty()) {
            pass::Journal(path).append(events);
            trace(fmt::format("added {} to the journal", count_of(std::exchange(events, {}).size(), "event")));
        }
    };
    const auto take = [&](const JsonValue& record) {
        if (auto event = updater.take(record, wall_clock())) {
            events.push_back(std::move(*event));
        }
        for (pass::Event& event : updater.take_beacon(record, wall_clock())) {
            events.push_back(std::move(event));
        }
    };
    catch_stop_signals();
    const std::size_t refused = read_records(arguments.files, take, save, 0);
    save();
    return refused;
}

}  // namespace

Exit run_journal(const JournalArguments& arguments, const Settings& settings) {
    if (!arguments.files.empty() && !arguments.update) {
        throw UsageError("files of records go with --update; the journal is given with --journal");
    }
    const std::string path = arguments.journal ? *arguments.journal : pass::default_journal(settings.state_dir());
    if (arguments.journal && !path_exists(path)) {
        throw UsageError("there is no journal {}", path);
    }
    pass::Ledger ledger;
    pass::read_journal(path, ledger, warn);
    const std::size_t refused = arguments.update ? update(arguments, path, ledger) : 0;

    Output output;
    JsonWriter json(output.buffer());
    const auto& statuses = arguments.statuses;
    for (const pass::Entry& entry : ledger.entries()) {
        if (entry.attempts > 0 && static_cast<std::uint64_t>(entry.last_attempt) >= arguments.since.value_or(0) &&
            (statuses.empty() || std::find(statuses.begin(), statuses.end(), entry.status) != statuses.end())) {
            arguments.text ? output.line(describe_entry(entry)) : write_entry(json, entry);
            output.flush_if_full();
        }
    }
    output.flush();
    return refused > 0 ? Exit::refused : Exit::done;
}

}  // namespace groundpipe::cli
