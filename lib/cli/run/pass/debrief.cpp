#include "cli/run/pass/debrief.hpp"

#include <unistd.h>

#include <algorithm>

#include "base/text.hpp"
#include "pass/report/fates.hpp"
#include "pass/send/report.hpp"
#include "pass/send/summary.hpp"

namespace groundpipe::cli {
namespace {

std::vector<const pass::Entry*> failures_in(const pass::Ledger& ledger) {
    std::vector<const pass::Entry*> failures;
    for (const pass::Entry& entry : ledger.entries()) {
        if (entry.status == pass::Status::failed && entry.simulated == ledger.simulated()) {
            failures.push_back(&entry);
        }
    }
    return failures;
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

void Debrief::recover(const std::string& mission) {
    if (workplace_.downlinks().empty()) {
        return;
    }
    steps_.recover(mission);
    history_.catch_up();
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
    attempt([&] { result_.add(steps_.decode(mission)); });
    attempt([&] { update_journal(); });
    attempt([&] { rebuild_files(); });
}

void Debrief::update_journal() {
    history_.catch_up();
    const std::vector<const pass::Entry*> known = failures_in(history_.ledger());
    result_.add(steps_.add_to_journal());
    history_.catch_up();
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
    const std::string dir =
        workplace_.claim_files(request_.given.files, [&](const std::string& note) { result_.warn(note); });
    const Outcome added = steps_.rebuild_files(dir);
    result_.add(added);
    if (added.code == Exit::io) {
        pass::remove_file(workplace_.path("fetch.plan"));
        result_.warn(
            fmt::format("no files were rebuilt; give {} to tlm-files later", workplace_.path("records.jsonl")));
        return;
    }
    result_.add(steps_.request_gaps(dir));
}

std::string Debrief::describe_commands() const {
    std::string text;
    for (const pass::Entry* entry : history_.entries()) {
        text += describe_entry(*entry) + "\n";
    }
    return text;
}

void Debrief::write_record(const std::string& mission) const {
    pass::PlanFate plan{.state = pass::PlanFate::State::done, .name = request_.given.plan};
    pass::take_fates(*history_.sender(), 0, plan);
    // The summary has them, as the sender gave them.
    plan.warnings.clear();
    if (path_exists(workplace_.marker())) {
        plan.state = pass::PlanFate::State::failed;
    } else if (std::ranges::any_of(plan.commands, &pass::CommandFate::is_pending)) {
        plan.state = pass::PlanFate::State::unfinished;
    }
    pass::save_pass_record({.prediction = {.pass = {.aos = request_.aos, .los = request_.los}},
                            .mission = mission,
                            .simulated = history_.ledger().simulated(),
                            .began = 1,
                            .plans = {std::move(plan)}},
                           workplace_.dir());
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
