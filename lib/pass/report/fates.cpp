#include "pass/report/fates.hpp"

#include <algorithm>
#include <map>

#include "base/text.hpp"
#include "pass/send/report.hpp"
#include "pass/send/summary.hpp"

namespace groundpipe::pass {
namespace {

void take_entry(const Entry& entry, CommandFate& fate) {
    fate.id = entry.id;
    fate.status = name_of(entry.status);
    fate.attempts = entry.attempts;
    fate.code = entry.code;
    fate.answer = entry.answered() ? trim(entry.text) : "";
    fate.last_sent = entry.last_attempt;
    fate.has_receipt = entry.arrived();
    fate.may_have_failed = entry.may_have_failed();
    fate.is_released = entry.released;
}

// A summary's line names the command, and gives the reason after a semicolon.
std::string reason_in(std::string_view detail, std::string_view label) {
    const std::size_t start = detail.find("; ", detail.find(label) + label.size());
    return std::string(start == std::string_view::npos ? "" : detail.substr(start + 2));
}

CommandFate fate_of(const Job& job, const Entry* entry, const std::string* detail, Millis end) {
    CommandFate fate{.text = short_command(job.message.label),
                     .status = std::string(not_sent),
                     .tssent = job.traits.stamp,
                     .tsexec = job.traits.tsexec,
                     .is_guard = job.traits.is_guard,
                     .is_fault = detail != nullptr};
    if (entry != nullptr) {
        take_entry(*entry, fate);
    }
    if (detail != nullptr && fate.status != name_of(Status::failed)) {
        fate.reason = reason_in(*detail, job.message.label);
        const bool was_cut_off =
            entry != nullptr && !entry->arrived() && (entry->owed || (job.attempts == 1 && job.deadline >= end));
        fate.is_pending = job.withheld.empty() && (entry == nullptr || was_cut_off);
    }
    return fate;
}

// These two say no more than the command's status does.
bool is_routine(std::string_view warning) {
    return warning.starts_with("sent: ") || warning.starts_with("nothing was left to send");
}

}  // namespace

void take_fates(const Sender& sender, Millis since, PlanFate& plan) {
    const Summary summary(sender);
    const std::map<std::size_t, std::string> details(summary.details.begin(), summary.details.end());
    std::map<std::size_t, bool> went_earlier;
    plan.commands.clear();
    for (const Job& job : sender.jobs()) {
        const Entry* entry = sender.entry(job);
        if (job.duplicate || (job.traits.is_guard && entry == nullptr)) {
            continue;
        }
        const auto detail = details.find(job.message.line);
        plan.commands.push_back(fate_of(job, entry, detail != details.end() ? &detail->second : nullptr,
                                        sender.options().until.value_or(latest_time)));
        went_earlier[job.message.line] =
            entry != nullptr && entry->last_attempt < since && entry->first_run->plan == plan.id;
    }
    for (const auto& [line, warning] : summary.warnings) {
        const bool is_known = std::ranges::find(plan.warnings, warning) != plan.warnings.end();
        if (!is_routine(warning) && !went_earlier[line] && !is_known) {
            plan.warnings.push_back(warning);
        }
    }
}

void refresh_fates(const Ledger& ledger, PlanFate& plan) {
    for (CommandFate& fate : plan.commands) {
        const Entry* entry = ledger.find(fate.id);
        if (entry == nullptr) {
            continue;
        }
        const bool has_changed =
            name_of(entry->status) != fate.status || entry->may_have_failed() != fate.may_have_failed;
        take_entry(*entry, fate);
        if (has_changed && (entry->answered() || entry->may_have_failed())) {
            fate.is_fault = entry->may_have_failed();
            fate.is_pending = false;
            fate.reason.clear();
        }
    }
}

}  // namespace groundpipe::pass
