#include "cli/run/pass/debrief.hpp"

#include <unistd.h>

#include <algorithm>

#include "base/text.hpp"
#include "cli/input_formats.hpp"
#include "cli/layer_flags.hpp"
#include "pass/send/report.hpp"
#include "pass/send/summary.hpp"

namespace groundpipe::cli {
namespace {

// After a stop signal, a step still gets this long.
constexpr Millis step_grace = 2000;

std::vector<const pass::Entry*> failures_in(const pass::Ledger& ledger) {
    std::vector<const pass::Entry*> failures;
    for (const pass::Entry& entry : ledger.entries()) {
        if (entry.status == pass::Status::failed && entry.simulated == ledger.simulated()) {
            failures.push_back(&entry);
        }
    }
    return failures;
}

// What tc-send wrote is in the format that it was told to expect, unless it was datagrams.
std::string_view saved_format(const SendArguments& send) {
    const bool as_heard = send.output != DownlinkOutput::kiss && send.sender.downlink != capture::Format::raw;
    for (const auto& [name, format] : input_formats()) {
        if (as_heard && format == send.sender.downlink) {
            return name;
        }
    }
    return "auto";
}

}  // namespace

void PassResult::add(const Outcome& outcome) {
    if (outcome.code == Exit::io || code_ == Exit::done) {
        code_ = outcome.code;
    }
    if (outcome.fault) {
        warnings_.push_back("groundpipe-pass: " + printable(*outcome.fault));
    }
}

void PassResult::warn(const std::string& text) {
    warnings_.push_back("groundpipe-pass: warning: " + printable(text));
}

Outcome Debrief::step(std::vector<std::string> words, std::string_view output) {
    const File out = pass::create_private(workplace_.path(output));
    return run_tool({.words = std::move(words), .out = &out, .err = &log_, .grace = step_grace});
}

Outcome Debrief::decode(const std::string& mission) {
    log_ = pass::create_private(workplace_.path("decode.log"));
    std::vector<std::string> words{"tlm-decode", "--stats", fmt::format("--input={}", saved_format(request_.send))};
    if (!mission.empty()) {
        words.push_back("--mission=" + mission);
    }
    if (request_.send.target) {
        words.push_back("--target=" + *request_.send.target);
    }
    // tlm-decode refuses the flags of a layer that only the uplink has.
    if (request_.send.layers->names_layers()) {
        const std::vector<std::string> layers = request_.send.layers->words();
        words.insert(words.end(), layers.begin(), layers.end());
    }
    words.emplace_back("--");
    const std::vector<std::string> downlinks = workplace_.downlinks();
    words.insert(words.end(), downlinks.begin(), downlinks.end());
    return step(std::move(words), "records.jsonl");
}

Outcome Debrief::add_records_to_journal() {
    const char* source = history_.ledger().simulated() ? "--source=simulated" : "--source=real";
    Outcome outcome = step({"tc-log", "--update", "--journal=" + request_.journal,
                            fmt::format("--since={}", latest_time), source, "--", workplace_.path("records.jsonl")},
                           "commands.txt");
    history_.catch_up();
    return outcome;
}

void Debrief::recover(const std::string& mission) {
    if (workplace_.downlinks().empty()) {
        return;
    }
    const bool failed = decode(mission).code != Exit::done || add_records_to_journal().code == Exit::io;
    if (failed) {
        throw IoError("the earlier downlinks could not be put in the journal, so nothing was sent; see {}",
                      workplace_.path("decode.log"));
    }
    pass::replace_private(workplace_.path("commands.txt"), describe_commands());
}

void Debrief::process_downlink(const std::string& mission) {
    const auto attempt = [&](const auto& stage) {
        try {
            stage();
        } catch (const std::runtime_error& fault) {
            result_.add({Exit::io, fault.what()});
        }
    };
    attempt([&] { result_.add(decode(mission)); });
    attempt([&] { update_journal(); });
    attempt([&] { rebuild_files(); });
}

void Debrief::update_journal() {
    history_.catch_up();
    const std::vector<const pass::Entry*> known = failures_in(history_.ledger());
    result_.add(add_records_to_journal());
    const std::vector<const pass::Entry*> own = history_.entries();
    for (const pass::Entry* failure : failures_in(history_.ledger())) {
        if (std::find(known.begin(), known.end(), failure) != known.end()) {
            continue;
        }
        if (std::find(own.begin(), own.end(), failure) != own.end()) {
            result_.add({Exit::refused});
        } else {
            result_.warn("a command of another plan has failed: " + describe_entry(*failure));
        }
    }
    pass::replace_private(workplace_.path("commands.txt"), describe_commands());
}

void Debrief::rebuild_files() {
    const std::string dir = "--dir=" + workplace_.claim_files(request_.given.files,
                                                              [&](const std::string& note) { result_.warn(note); });
    // The records are kept, and a later run adds them, so a folder that is in use is not waited for.
    const Outcome added = step({"tlm-files", "--wait-lock=2s", "--journal=" + request_.journal, dir, "--",
                                workplace_.path("records.jsonl")},
                               "files.jsonl");
    result_.add(added);
    if (added.code == Exit::io) {
        pass::remove_file(workplace_.path("fetch.plan"));
        result_.warn(
            fmt::format("no files were rebuilt; give {} to tlm-files later", workplace_.path("records.jsonl")));
        return;
    }
    result_.add(step({"tlm-files", "--wait-lock=2s", dir, "--request"}, "fetch.plan"));
}

std::string Debrief::describe_commands() const {
    std::string text;
    for (const pass::Entry* entry : history_.entries()) {
        text += describe_entry(*entry) + "\n";
    }
    return text;
}

void Debrief::write_summary() {
    std::string body = history_.ledger().simulated() ? "This was a rehearsal in sat-sim.\n" : "";
    body += describe_commands();
    if (const std::string receipts = pass::describe_receipts(history_.entries()); !receipts.empty()) {
        body += "In all, " + receipts + ".\n";
    }
    for (const std::string& reminder : result_.reminders()) {
        body += reminder + "\n";
    }
    std::string logs;
    for (const std::string& warning : result_.warnings()) {
        logs += warning + "\n";
    }
    logs += pass::read_if_there(workplace_.path("send.log")) + pass::read_if_there(workplace_.path("decode.log"));
    body += logs + pass::read_if_there(workplace_.path("files.jsonl"));
    if (!pass::read_if_there(workplace_.path("fetch.plan")).empty()) {
        body += fmt::format("Files are incomplete; {} asks for the rest.\n", workplace_.path("fetch.plan"));
    }
    if (path_exists(workplace_.marker())) {
        body += fmt::format("A command failed; to go on past it, delete {}\n", workplace_.marker());
    }
    const auto summary = [&] {
        return fmt::format("Pass of {}, exit status {}\n{}", printable(request_.given.plan),
                           static_cast<int>(result_.code()), body);
    };
    try {
        pass::replace_private(workplace_.path("summary.txt"), summary());
    } catch (const IoError& fault) {
        result_.add({Exit::io});
        body += fmt::format("groundpipe-pass: {}\n", printable(fault.what()));
    }
    if (result_.code() != Exit::done || contains(logs, ": warning: ")) {
        const std::string text = summary();
        std::string_view rest = text;
        static_cast<void>(write_fully(STDERR_FILENO, rest));
    }
}

}  // namespace groundpipe::cli
