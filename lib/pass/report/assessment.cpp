#include "pass/report/assessment.hpp"

#include <algorithm>
#include <array>

#include "base/lines.hpp"
#include "base/text.hpp"
#include "pass/folder/pass_folder.hpp"

namespace groundpipe::pass {
namespace {

using Findings = std::vector<Finding>;
using Kind = PlanFate::Kind;
using State = PlanFate::State;

// Of one kind in one plan; the table has them all.
constexpr std::size_t most_named = 3;
// A plan that had less time than this says nothing about the link by not moving.
constexpr Millis fair_chance = 10'000;

std::string because(const std::string& reason) { return reason.empty() ? "" : "; " + reason; }

Finding finding_of(const CommandFate& command, const PlanFate& plan) {
    const std::string subject = fmt::format("{}: {}", plan.name, command.text);
    const bool will_be_resumed =
        plan.kind == Kind::queued && plan.state == State::unfinished && command.reason.empty();
    if (command.is_released) {
        return {Exit::done, subject + " failed and was released, so the plan goes on without it", "", false};
    }
    if (command.status == "failed") {
        return {Exit::refused,
                fmt::format("{} failed with code {}: {}", subject, command.code.value_or(0), quote(command.answer)),
                plan.kind == Kind::gaps ? "If the file is gone aboard, delete its .part file to give it up." : ""};
    }
    if (command.may_have_failed) {
        return {Exit::refused, subject + " may have failed; a failure came that does not say whose it is"};
    }
    if (command.is_guard) {
        return {Exit::incomplete,
                fmt::format("{}: the guard, which goes first, met silence {}", plan.name,
                            count_of(command.attempts, "time")),
                "Check the uplink."};
    }
    if (command.status == not_sent) {
        return {Exit::incomplete, subject + " was not sent" + because(command.reason),
                "If it is still wanted, put it in a new plan."};
    }
    return {
        Exit::incomplete,
        fmt::format("{} is {} after {}{}", subject, command.status, count_of(command.attempts, "attempt"),
                    because(command.reason)),
        will_be_resumed
            ? "Its plan is unfinished. The next pass sends it again if that is safe, so do not queue it yourself."
            : "Find out from telemetry whether it has run, or will, before you send it again."};
}

// What an earlier pass has told is told again only when its plan ends.
bool is_worth_telling(const CommandFate& command, const PlanFate& plan, Millis began) {
    if (command.may_have_failed) {
        return true;
    }
    const bool is_last_word = plan.state == State::done || plan.kind == Kind::single;
    const bool is_of_this_pass = command.last_sent >= began || command.status == not_sent;
    const bool will_go_on = command.is_pending && (plan.state != State::done || command.status == not_sent);
    return command.is_fault && !will_go_on && (is_last_word || is_of_this_pass);
}

void add_commands(const PlanFate& plan, Millis began, bool has_signal, Findings& findings) {
    // By status, and by whether it was released.
    std::map<std::pair<std::string, bool>, std::size_t> counts;
    for (const CommandFate& command : plan.commands) {
        // With no signal at all, that says it.
        const bool is_explained = command.is_guard && !has_signal;
        if (!is_explained && is_worth_telling(command, plan, began) &&
            ++counts[{command.status, command.is_released}] <= most_named) {
            findings.push_back(finding_of(command, plan));
        }
    }
    for (const auto& [kind, count] : counts) {
        const auto& [status, is_released] = kind;
        if (count > most_named) {
            findings.push_back({is_released ? Exit::done : Exit::incomplete,
                                fmt::format("{}: {} more are {}", plan.name, count - most_named, status), "",
                                !is_released});
        }
    }
}

void add_progress(const PlanFate& plan, const PassRecord& record, bool has_signal, Findings& findings) {
    const auto left = static_cast<std::size_t>(std::ranges::count_if(plan.commands, &CommandFate::is_pending));
    const bool any_arrived = std::ranges::any_of(plan.commands, [&](const CommandFate& each) {
        return each.last_sent >= record.began && !each.is_guard && each.status != "unconfirmed";
    });
    if (plan.state == State::withdrawn) {
        findings.push_back({Exit::done, plan.name + " was taken out of the queue before it was done", "", false});
    }
    if (plan.kind == Kind::every_pass && plan.state == State::failed) {
        findings.push_back({Exit::refused, "the queue did not go in this pass, because every-pass.plan failed",
                            "The next pass tries it afresh; mend it if it would fail again."});
    }
    if (plan.kind == Kind::single && left > 0) {
        findings.push_back({Exit::incomplete,
                            fmt::format("{}: {} still to go", plan.name, count_of(left, "command")),
                            "Run groundpipe-pass again with the same --dir in the next pass."});
    }
    if (plan.state != State::unfinished || !has_signal) {
        return;
    }
    if (plan.kind == Kind::every_pass) {
        findings.push_back({Exit::incomplete, "every-pass.plan did not finish, so the queue did not go",
                            "Check the uplink, or shorten the plan."});
        return;
    }
    const auto stop = std::ranges::find_if(plan.commands,
                                           [](const CommandFate& each) { return each.is_fault && !each.is_guard; });
    const bool had_time = record.prediction.pass.los - plan.started >= fair_chance;
    if (plan.kind == Kind::queued && !any_arrived && had_time && stop != plan.commands.end()) {
        findings.push_back(
            {Exit::incomplete,
             fmt::format(
                 "{} got no further in this pass, and the queue waits behind it; it stands at {}, which is {}",
                 plan.name, stop->text, stop->status),
             "Check the uplink. To go past that command, take the plan out and queue what is left under a new "
             "name."});
    }
}

void add_signal(const PassRecord& record, const Digest& digest, Findings& findings) {
    const bool any_answer = std::ranges::any_of(record.plans, [&](const PlanFate& plan) {
        return std::ranges::any_of(plan.commands, [&](const CommandFate& each) {
            return each.has_receipt && each.last_sent >= record.began;
        });
    });
    if (digest.recognised > 0 || any_answer) {
        return;
    }
    if (digest.unknown + digest.damaged == 0) {
        findings.push_back({Exit::incomplete, "no signal: nothing was heard in this pass",
                            "Check the antenna, the radio, the port and the elements."});
        return;
    }
    findings.push_back({Exit::incomplete, "no signal: bytes came, but no packet of this mission",
                        "Check the mission, its layers and the port's speed. The bytes are kept."});
}

void add_remarks(const PassRecord& record, const Digest& digest, const std::vector<FileFate>& files,
                 Findings& findings) {
    const auto remark = [&](bool holds, std::string text, std::string advice = "") {
        if (holds) {
            findings.push_back({Exit::done, std::move(text), std::move(advice), false});
        }
    };
    const auto unfinished = static_cast<std::size_t>(std::ranges::count(files, false, &FileFate::is_complete));
    remark(!record.reboots.empty() || !digest.reboots.empty(), "the satellite has rebooted");
    remark(!digest.errors.empty(), "the satellite logged " + count_of(digest.errors.size(), "error"));
    remark(!digest.breaches.empty(), "telemetry was out of limits");
    remark(unfinished > 0, count_of(unfinished, "file") + " unfinished",
           "fetch.plan, in this pass's folder, asks for what is missing.");
    remark(!record.outages.empty(), record.outages.empty() ? "" : record.outages.front());
}

std::string tally_of(const PassRecord& record, const Digest& digest) {
    const std::string commands = count_commands(record.plans);
    return fmt::format("{}. {} heard.", commands.empty() ? "Nothing was sent" : commands,
                       count_of(digest.recognised, "packet"));
}

// The gravest first.
constexpr std::array<Exit, 5> by_weight{Exit::io, Exit::usage, Exit::refused, Exit::incomplete, Exit::done};

FileFate file_fate_of(const JsonValue& json) {
    FileFate file{.path = std::string(json["path"].text()),
                  .name = std::string(json["name"].text()),
                  .size = json["size"].count(),
                  .received = json["received_bytes"].count().value_or(0),
                  .is_complete = json["complete"].is_true(),
                  .is_verified = json["verified"].is_true(),
                  .fails_hash = !json["expected_sha256"].is_null()};
    for (const JsonValue& gap : json["missing"].children) {
        if (gap.children.size() == 2) {
            file.missing.emplace_back(gap.children[0].count().value_or(0), gap.children[1].count().value_or(0));
        }
    }
    return file;
}

}  // namespace

std::vector<FileFate> read_file_fates(const std::string& path, const Digest& digest) {
    std::vector<FileFate> files;
    JsonParser parser;
    for_each_line(read_if_there(path), [&](const Line& line) {
        const JsonValue* json = parser.parse_object(line.text);
        if (json != nullptr && (digest.chunks > 0 || !(*json)["complete"].is_true())) {
            files.push_back(file_fate_of(*json));
        }
    });
    return files;
}

std::string count_commands(std::span<const PlanFate> plans) {
    std::map<std::string_view, std::size_t> counts;
    std::size_t total = 0;
    for (const PlanFate& plan : plans) {
        for (const CommandFate& command : plan.commands) {
            counts[command.status] += command.is_guard ? 0 : 1;
            total += command.is_guard ? 0 : 1;
        }
    }
    std::vector<std::string> parts;
    for (const std::string_view status :
         {"failed", "unconfirmed", "ok", "received", "scheduled", "sent", "not sent"}) {
        if (counts[status] > 0) {
            parts.push_back(fmt::format("{} {}", counts[status], status));
        }
    }
    return total == 0 ? "" : fmt::format("{}: {}", count_of(total, "command"), join(parts, ", "));
}

Exit exit_status_of(const std::vector<Finding>& findings) {
    for (const Exit code : by_weight) {
        if (std::ranges::any_of(findings, [&](const Finding& each) { return each.is_news && each.code == code; })) {
            return code;
        }
    }
    return Exit::done;
}

Assessment::Assessment(const PassRecord& record, const Digest& digest, const std::vector<FileFate>& files)
    : tally(tally_of(record, digest)) {
    if (!record.is_final) {
        findings.push_back({Exit::incomplete, "this pass is still being flown, or its run was cut short",
                            "The next run takes it up, and only then is this page complete."});
    } else {
        add_signal(record, digest, findings);
    }
    for (const PlanFate& plan : record.plans) {
        add_commands(plan, record.began, digest.recognised > 0, findings);
        add_progress(plan, record, digest.recognised > 0, findings);
        for (const std::string& warning : plan.warnings) {
            findings.push_back({Exit::done, fmt::format("{}: {}", plan.name, warning)});
        }
    }
    findings.insert(findings.end(), record.findings.begin(), record.findings.end());
    add_remarks(record, digest, files, findings);
    std::ranges::stable_sort(findings, {},
                             [](const Finding& each) { return std::ranges::find(by_weight, each.code); });

    const bool carries_over = std::ranges::any_of(
        record.plans, [](const PlanFate& plan) { return plan.kind == Kind::queued && plan.state != State::done; });
    if (!findings.empty() && findings.front().code != Exit::done) {
        grade = Grade::needs_action;
        verdict = "Action needed";
    } else if (!findings.empty()) {
        grade = Grade::worth_a_look;
        verdict = "Worth a look";
    } else {
        verdict = carries_over ? "Good so far; the queue goes on in the next pass" : "All went well";
    }
}

}  // namespace groundpipe::pass
