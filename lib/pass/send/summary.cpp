#include "pass/send/summary.hpp"

#include <map>

#include "base/text.hpp"

namespace groundpipe::pass {
namespace {

std::string_view reason_for(Ending ending) {
    switch (ending) {
        case Ending::signal:
            return "stopped by a signal; ";
        case Ending::loss_of_signal:
            return "stopped at loss of signal (--until); ";
        case Ending::dead_link:
            return "stopped because the link is dead: several commands in a row met silence; ";
        case Ending::no_answer:
            return "stopped because the link does not answer; ";
        case Ending::failed_command:
            return "stopped because a command failed (see --stop-on); ";
        case Ending::held:
            return "held because a command of this plan failed; to go on past it, give --release; ";
        case Ending::unconfirmed_command:
            return "stopped because a command is unconfirmed (see --stop-on); ";
        default:
            return "";
    }
}

std::string because(std::string_view lead, std::string_view reason) {
    return reason.empty() ? "" : fmt::format("; {}{}", lead, reason);
}

// Why a command that went out cannot be counted as a success, or "".
std::string fault_of(const Job& job, const Entry& entry, const Sender& sender) {
    const std::string_view label = job.message.label;
    const std::string_view released = entry.released ? " (released)" : "";
    if (entry.status == Status::failed) {
        return fmt::format("failed{}: {} answered code {}: {}", released, label, entry.code.value_or(0),
                           quote(trim(entry.text)));
    }
    if (entry.may_have_failed()) {
        return fmt::format("may have failed{}: {}; a failure was answered that does not say whose it is", released,
                           label);
    }
    const std::string went =
        fmt::format("{}: {} after {}", name_of(entry.status), label, count_of(entry.attempts, "attempt"));
    if (sender.may_have_run_twice(job)) {
        return went + "; it was repeated without the guard, so it may run, or have run, more than once";
    }
    const bool is_scheduled = entry.status == Status::scheduled;
    if (is_scheduled && sender.ledger().boots().reboot_between(entry.last_attempt, clamp_time(entry.tsexec))) {
        return went + "; a reboot before its time empties the agenda, so it will not run";
    }
    if (entry.arrived()) {
        return "";
    }
    const std::string not_repeated = because("not repeated: ", job.withheld);
    if (entry.clash && entry.status != Status::sent) {
        return went + "; its tssent had been used before, so the satellite may have dropped it; build it again" +
               not_repeated;
    }
    if (is_scheduled && entry.owed) {
        return went + "; not all its copies are known to have gone on a link that answered" + not_repeated;
    }
    const bool repeat_refused = !job.withheld.empty() && sender.options().repeat > 1;
    return entry.status == Status::unconfirmed || repeat_refused ? went + not_repeated : "";
}

// What is worth a word about a command, whatever became of it, or "".
std::string warning_of(const Job& job, const Entry& entry, const Sender& sender) {
    const std::string_view label = job.message.label;
    // From the journal, so that the word is not lost in a crash.
    if (const Millis lateness = entry.last_attempt - job.traits.run_at; job.traits.run_at != 0 && lateness > 0) {
        return fmt::format("late: {} went {} after its time, to run on arrival", label, format_duration(lateness));
    }
    if (job.went_out && entry.status == Status::scheduled && !entry.receipt && !job.withheld.empty()) {
        return fmt::format("scheduled: {} went only {}; not repeated: {}", label, count_of(entry.attempts, "time"),
                           job.withheld);
    }
    if (job.went_out && job.traits.has_no_answer && sender.options().await) {
        return fmt::format("sent: {}; the mission has nothing that confirms it", label);
    }
    if (!job.skipped || job.duplicate) {
        return "";
    }
    const Run& first = *entry.first_run;
    const SendOptions& options = sender.options();
    if (!first.plan.empty() && !options.plan.empty() && first.plan != options.plan) {
        return fmt::format("skipped: {} was sent by another plan, with the same tssent", label);
    }
    if (!first.mission.empty() && !options.mission.empty() && !options.mission_assumed &&
        first.mission != options.mission) {
        return fmt::format("skipped: {} was sent under the mission {}", label, first.mission);
    }
    return "";
}

class Tally {
public:
    void add(const Job& job, const Entry* entry) {
        ++total_;
        went_out_ += job.went_out ? 1 : 0;
        if (!job.traits.is_guard) {
            ++commands_;
            skipped_ += job.skipped ? 1 : 0;
        }
        if (entry == nullptr) {
            ++left_;
            return;
        }
        ++counts_[entry->status];
        if (!job.duplicate) {
            entries_.push_back(entry);
        }
    }

    [[nodiscard]] bool all_skipped() const { return commands_ > 0 && skipped_ == commands_; }

    [[nodiscard]] std::string counts() const {
        std::vector<std::string> parts;
        parts.reserve(counts_.size() + 1);
        for (const auto& [status, count] : counts_) {
            parts.push_back(fmt::format("{} {}", count, name_of(status)));
        }
        if (left_ > 0) {
            parts.push_back(fmt::format("{} not sent", left_));
        }
        return fmt::format("{} of {} went out{}{}", went_out_, count_of(total_, "message"),
                           parts.empty() ? "" : ": ", join(parts, ", "));
    }

    [[nodiscard]] const std::vector<const Entry*>& entries() const { return entries_; }

private:
    std::map<Status, std::size_t, std::greater<>> counts_;
    std::size_t total_ = 0;
    std::size_t went_out_ = 0;
    std::size_t left_ = 0;
    std::size_t commands_ = 0;
    std::size_t skipped_ = 0;
    std::vector<const Entry*> entries_;
};

}  // namespace

std::string describe_receipts(const std::vector<const Entry*>& entries) {
    std::size_t scheduled = 0;
    std::size_t receipts = 0;
    for (const Entry* entry : entries) {
        if (entry->was_scheduled()) {
            ++scheduled;
            receipts += entry->arrived() ? 1 : 0;
        }
    }
    if (scheduled == 0) {
        return "";
    }
    return fmt::format("the satellite showed receipt of {} of {}", receipts,
                       count_of(scheduled, "scheduled command"));
}

Summary::Summary(const Sender& sender) {
    Tally tally;
    bool failed = sender.ending() == Ending::held;
    bool agenda_in_use = false;
    for (const Job& job : sender.jobs()) {
        if (job.duplicate && sender.options().await) {
            continue;
        }
        const bool copy_left = job.duplicate && !job.went_out && !sender.options().resume;
        const Entry* entry = copy_left ? nullptr : sender.entry(job);
        tally.add(job, entry);
        const std::size_t line = job.message.line;
        if (entry == nullptr) {
            details.emplace_back(line, fmt::format("not sent: {}{}", job.message.label, because("", job.withheld)));
            continue;
        }
        // The status of a blind run says only whether its bytes went.
        const bool is_only_overheard = entry->may_have_failed() && job.went_out && !sender.options().await;
        failed = failed || (entry->may_have_failed() && !is_only_overheard);
        if (std::string fault = fault_of(job, *entry, sender); !fault.empty()) {
            (is_only_overheard ? warnings : details).emplace_back(line, std::move(fault));
        }
        if (job.traits.clears_agenda && job.went_out && agenda_in_use) {
            warnings.emplace_back(line,
                                  job.message.label + " cancels the scheduled commands before it in this plan");
        }
        agenda_in_use = agenda_in_use || entry->status == Status::scheduled;
        if (std::string warning = warning_of(job, *entry, sender); !warning.empty()) {
            warnings.emplace_back(line, std::move(warning));
        }
    }
    for (std::string& warning : sender.warnings()) {
        warnings.emplace_back(0, std::move(warning));
    }
    if (tally.all_skipped()) {
        warnings.emplace_back(
            0, "nothing was left to send: the journal shows that the whole plan has gone out before");
    }
    const std::string receipts = describe_receipts(tally.entries());
    headline = fmt::format("{}{}{}", reason_for(sender.ending()), tally.counts(), because("", receipts));
    if (failed) {
        code = Exit::refused;
    } else if (!details.empty()) {
        code = Exit::incomplete;
    }
}

}  // namespace groundpipe::pass
