#include "pass/send/crediter.hpp"

namespace groundpipe::pass {

void Crediter::take(const Proof& proof) {
    switch (proof.kind) {
        case Proof::Kind::heard:
            window_.link().heard(logbook_.now());
            break;
        case Proof::Kind::link_answer:
            window_.link_answered();
            break;
        case Proof::Kind::uplink_heard:
            window_.uplink_heard(logbook_.now() - proof.span);
            break;
        case Proof::Kind::beacon:
            logbook_.record({.kind = Event::Kind::beacon, .uptime = proof.span});
            window_.link().beacon(logbook_.now());
            break;
        case Proof::Kind::download:
            window_.download_progressed();
            break;
        case Proof::Kind::download_end:
            window_.download_ended();
            break;
        case Proof::Kind::other_failure:
            take_other_failure(proof);
            break;
        default:
            take_for_command(proof);
            break;
    }
}

// Nobody may hear it again, and it must hold the plan that it belongs to.
void Crediter::take_other_failure(const Proof& proof) {
    const Entry* entry = logbook_.ledger().find_by_tssent(proof.stamp);
    const bool was_known = entry != nullptr && entry->may_have_failed();
    logbook_.record({.kind = Event::Kind::failure, .tssent = proof.stamp, .code = proof.code, .text = proof.text});
    if (entry == nullptr || was_known || !entry->may_have_failed()) {
        return;
    }
    if (logbook_.ledger().find(entry->id) == entry && plan_.find(entry->id) != nullptr) {
        stop_at_failure(*entry);
    } else {
        other_failures_.push_back(entry);
    }
}

void Crediter::take_for_command(const Proof& proof) {
    const Entry* entry = logbook_.ledger().find(proof.id);
    if (entry == nullptr) {
        return;
    }
    if (proof.kind == Proof::Kind::answer) {
        take_answer(proof, *entry);
    } else if (entry->answered()) {
        return;
    } else if (proof.kind == Proof::Kind::suspicion) {
        logbook_.note(Event::Kind::suspect, entry->id);
        stop_at_failure(*entry);
    } else if (proof.kind == Proof::Kind::clash) {
        logbook_.note(Event::Kind::clash, entry->id);
    } else if (!entry->arrived()) {
        take_arrival(*entry);
    }
}

void Crediter::take_answer(const Proof& proof, const Entry& entry) {
    // Null for a probe, or a command of another plan.
    Job* job = plan_.find(proof.id);
    // A blind run takes note only of a failure, which must hold the plan if it is resumed.
    if (job != nullptr && !options_.await && !rules_.awaits(*job) && proof.code == 0) {
        return;
    }
    // Any part has the code. The rest is waited for, so that it reaches standard output.
    const bool completes_text = proof.whole && job != nullptr && !job->whole_answer;
    const bool is_first_part = !entry.answered();
    if (is_first_part || completes_text || proof.overrides) {
        logbook_.record({.kind = Event::Kind::status,
                         .id = proof.id,
                         .status = proof.code == 0 ? Status::ok : Status::failed,
                         .code = proof.code,
                         .text = proof.text});
    }
    if (job == nullptr) {
        return;
    }
    if (is_first_part && job->state == Job::State::listening && entry.attempts == job->tries &&
        !entry.was_scheduled()) {
        round_trip_.measured(logbook_.now() - job->last_attempt);
    }
    job->whole_answer = job->whole_answer || proof.whole;
    job->deadline = logbook_.now() + (job->whole_answer ? 0 : options_.timeout);
    stop_at_failure(entry);
}

void Crediter::take_arrival(const Entry& entry) {
    Job* job = plan_.find(entry.id);
    if (job == nullptr) {
        return;
    }
    if (rules_.is_scheduled(*job)) {
        logbook_.note(Event::Kind::receipt, entry.id);
    } else if (rules_.awaits(*job)) {
        logbook_.record({.kind = Event::Kind::status, .id = entry.id, .status = Status::received});
    }
    job->deadline = logbook_.now();
}

void Crediter::stop_at_failure(const Entry& entry) {
    if (entry.blocks_plan() && options_.await && options_.stop_on != StopOn::never &&
        plan_.find(entry.id) != nullptr) {
        window_.stop(Ending::failed_command);
    }
}

}  // namespace groundpipe::pass
