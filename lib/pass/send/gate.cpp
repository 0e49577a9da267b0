#include "pass/send/gate.hpp"

namespace groundpipe::pass {
namespace {

using Action = Verdict::Action;

// Two beacons at the usual 20 s, and a margin.
constexpr Millis beacon_patience = 45'000;
// A satellite that sent a beacon this long before a command is taken to send them still.
constexpr Millis beacon_memory = 3'600'000;
constexpr Millis probing_pace = 500;
// How many turns a command gets in silence, where that may only mean that its one response was lost.
constexpr unsigned silent_turns = 3;

}  // namespace

Verdict Gate::judge(const Job& job, bool answer_due) {
    if (rules_.is_confirmed(job) && rules_.is_repeat(job)) {
        return {Action::settle};
    }
    if (!has_attempts_left(job)) {
        return {Action::settle};
    }
    if (const std::string_view reason = rules_.bar(job); !reason.empty()) {
        return {Action::settle, reason};
    }
    const bool first_copy = rules_.is_scheduled(job) && job.tries == 0;
    if (const Action action = first_copy ? check_link_for_scheduled(answer_due) : check_link(job);
        action != Action::send) {
        return {action};
    }
    if (needs_beacon(job)) {
        return await_beacon();
    }
    return {waits_for_quiet(job) ? Action::wait : check_readiness(job)};
}

Action Gate::check_readiness(const Job& job) {
    switch (confirmation_.readiness(job)) {
        case Confirmation::Readiness::ready:
            return Action::send;
        case Confirmation::Readiness::needs_word:
            return link_.state() != LinkWatch::State::answering && prober_.has_attempts_left() ? Action::probe
                                                                                               : Action::wait;
        case Confirmation::Readiness::never:
            return Action::give_up;
        default:
            return Action::wait;
    }
}

bool Gate::has_attempts_left(const Job& job) const {
    if (job.tries < rules_.allowance(job)) {
        return true;
    }
    if (!serves_as_probe(job)) {
        return false;
    }
    const bool silence_is_the_link = !link_.ever_answered() || confirmation_.reacts_to_repeats();
    return silence_is_the_link || job.tries < silent_turns * rules_.allowance(job);
}

// With nothing better to ask a silent link, a command that cannot run twice is itself harmless.
bool Gate::serves_as_probe(const Job& job) const {
    return options_.reconnect && options_.retries > 0 && !prober_.available() && rules_.awaits(job) &&
           link_.state() == LinkWatch::State::in_doubt;
}

bool Gate::is_open_to_scheduled() const {
    if (link_.state() == LinkWatch::State::answering) {
        return true;
    }
    // One silent command is more often a lost response than a lost link.
    return !prober_.available() && link_.ever_answered() && link_.silent_commands() <= 1;
}

// A scheduled command draws no answer, so it would be spent unnoticed on a link that is not there.
Action Gate::check_link_for_scheduled(bool answer_due) {
    if (is_open_to_scheduled()) {
        return Action::send;
    }
    if (answer_due) {
        return Action::wait;
    }
    if (prober_.has_attempts_left()) {
        return Action::probe;
    }
    if (queue_.can_let_one_through()) {
        return Action::put_back;
    }
    const bool nothing_could_show = link_.state() == LinkWatch::State::untried;
    return nothing_could_show ? Action::send : Action::give_up;
}

// With --reconnect, an attempt is not spent on a link that has not answered since the last silence.
Action Gate::check_link(const Job& job) const {
    if (!options_.reconnect || link_.state() == LinkWatch::State::answering) {
        return Action::send;
    }
    if (prober_.available()) {
        const bool can_try_link =
            job.traits.is_guard || (options_.retries > 0 && confirmation_.can_ever_repeat(job));
        return link_.state() == LinkWatch::State::untried && can_try_link ? Action::send : Action::probe;
    }
    if (job.tries >= rules_.allowance(job)) {
        return logbook_.now() < job.last_attempt + probing_pace ? Action::wait : Action::send;
    }
    return job.tries == 0 && link_.seems_absent() ? Action::wait : Action::send;
}

// Only a beacon shows whether the satellite rebooted while nobody was listening.
bool Gate::needs_beacon(const Job& job) const {
    const bool is_harmless = job.traits.is_guard || job.traits.is_repeatable;
    if (is_harmless || !rules_.is_repeat(job) || link_.has_fresh_beacon(logbook_.now())) {
        return false;
    }
    const Entry& entry = *logbook_.entry(job);
    const bool has_sent_beacons =
        logbook_.ledger().boots().last_beacon() > entry.first_attempt.time - beacon_memory;
    if (entry.last_run != options_.run) {
        return has_sent_beacons || confirmation_.always_has_beacons();
    }
    return has_sent_beacons && link_.was_long_away_since(job.last_attempt);
}

Verdict Gate::await_beacon() {
    const Millis now = logbook_.now();
    const bool wait_is_new = !beacon_awaited_since_ || link_.was_long_away_since(*beacon_awaited_since_);
    if (wait_is_new) {
        beacon_awaited_since_ = now;
    }
    if (now < *beacon_awaited_since_ + beacon_patience) {
        return {Action::wait};
    }
    return {Action::settle,
            "no beacon came to show that the satellite has not rebooted, so a repeat could run twice"};
}

// A further copy waits until the satellite's reaction to it could not be taken for that to anything else.
bool Gate::waits_for_quiet(const Job& job) const {
    if (!rules_.is_scheduled(job) || !rules_.is_repeat(job) || job.duplicate) {
        return false;
    }
    const Millis wait = confirmation_.clear_at(job) - logbook_.now();
    return wait > 0 && waits_for_receipt(job, wait);
}

bool Gate::waits_for_receipt(const Job& job, Millis wait) const {
    return options_.scheduled_copies > 1 && confirmation_.may_react_to_repeats() && queue_.can_spare(wait, job);
}

}  // namespace groundpipe::pass
