#include "pass/send/rules.hpp"

namespace groundpipe::pass {

bool Rules::is_scheduled(const Job& job) const {
    const Entry* entry = logbook_.entry(job);
    return job.traits.run_at > logbook_.wall() || (entry != nullptr && entry->status == Status::scheduled);
}

bool Rules::awaits(const Job& job) const {
    if (is_scheduled(job) || job.traits.has_no_answer) {
        return false;
    }
    // Without --await, only the guard is waited for, and only when repeats depend on it.
    return options_.await || (job.traits.turns_guard_on && confirmation_.needs_guard() && options_.may_repeat());
}

bool Rules::goes_alone(const Job& job) const {
    const Traits& traits = job.traits;
    if (traits.turns_guard_on || traits.turns_guard_off || traits.restarts || traits.starts_download) {
        return true;
    }
    return !options_.await || traits.has_nameless_answer || (is_scheduled(job) && allowance(job) > 1);
}

bool Rules::is_done_already(const Job& job) const {
    const Entry* entry = logbook_.entry(job);
    if (entry == nullptr) {
        return false;
    }
    // A plan's own repeats go as written, but retries take their place where there are any.
    if (job.duplicate && plan_.find(job.id)->went_out) {
        const bool wants_copy = entry->status == Status::scheduled && !entry->receipt && bar(job).empty();
        return options_.await && !wants_copy;
    }
    if (job.duplicate) {
        return options_.await || options_.resume;
    }
    if (entry->owed && !entry->arrived()) {
        return false;
    }
    return entry->status >= (options_.await && !job.traits.has_no_answer ? Status::scheduled : Status::sent);
}

bool Rules::is_confirmed(const Job& job) const {
    // The guard can lapse, so only an answer in its latest turn counts.
    if (job.traits.is_guard) {
        return job.whole_answer;
    }
    const Entry* entry = logbook_.entry(job);
    return entry != nullptr && entry->arrived();
}

bool Rules::is_repeat(const Job& job) const {
    const bool written_twice = job.duplicate && !options_.await && job.attempts == 0;
    return logbook_.entry(job) != nullptr && !written_twice;
}

unsigned Rules::allowance(const Job& job) const {
    if (awaits(job)) {
        return std::max(options_.repeat, options_.retries + 1);
    }
    if (is_scheduled(job) && !job.duplicate) {
        return std::max(options_.repeat, options_.scheduled_copies);
    }
    return options_.repeat;
}

std::string_view Rules::bar(const Job& job) const {
    if (options_.max_late && job.traits.run_at != 0 && logbook_.wall() - job.traits.run_at > *options_.max_late) {
        return too_late;
    }
    if (!is_repeat(job)) {
        return "";
    }
    if (const std::string_view objection = confirmation_.objection(job, *logbook_.entry(job)); !objection.empty()) {
        return objection;
    }
    return job.overtaken ? "a later command may have run, and it would now run out of order; --window 2 allows that"
                         : "";
}

bool Rules::holds_plan(const Entry& entry) const {
    const bool crashed = options_.await && !logbook_.ledger().ended(entry.last_run);
    return options_.failure_needs_release || crashed;
}

bool Rules::plan_is_held() const {
    if (options_.stop_on == StopOn::never) {
        return false;
    }
    const std::vector<const Entry*> failures = plan_.unreleased_failures();
    const auto is_left = [&](const Job& job) {
        return !job.traits.is_guard && job.state != Job::State::settled && !is_done_already(job);
    };
    return std::any_of(failures.begin(), failures.end(), [&](const Entry* entry) { return holds_plan(*entry); }) &&
           std::any_of(plan_.jobs().begin(), plan_.jobs().end(), is_left);
}

}  // namespace groundpipe::pass
