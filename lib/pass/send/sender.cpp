#include "pass/send/sender.hpp"

#include <utility>

#include "base/text.hpp"
#include "pass/send/crediter.hpp"
#include "pass/send/default_mission.hpp"
#include "pass/send/report.hpp"
#include "pass/send/transmitter.hpp"

namespace groundpipe::pass {
namespace {

constexpr std::size_t most_pieces_heard_early = 1000;

Logbook open_logbook(const SendOptions& options, Ledger& ledger, Sender::Recorder recorder, Millis now) {
    if (!options.resume) {
        ledger.forget_commands();
    }
    Logbook logbook(options.run, ledger, std::move(recorder));
    logbook.set_time(now);
    return logbook;
}

}  // namespace

struct Sender::Parts {
    Parts(SendOptions given, Ledger& ledger, Recorder recorder, Millis now)
        : options(std::move(given)), logbook(open_logbook(options, ledger, std::move(recorder), now)) {}

    void credit(const std::vector<Proof>& proofs);
    void credit_heard_early();
    void release_failures();
    void check_done();
    void preview_turn(Job& job, const std::function<void(const Job&)>& on_attempt);

    SendOptions options;
    Logbook logbook;
    RoundTrip round_trip{options.timeout};
    std::unique_ptr<Confirmation> confirmation = options.confirm
                                                     ? options.confirm(options, logbook, round_trip)
                                                     : default_confirmation(options, logbook, round_trip);
    JobList plan{options, logbook.ledger()};
    Rules rules{options, logbook, plan, *confirmation};
    Window window{options, logbook, plan, rules, *confirmation, round_trip};
    Transmitter transmitter{options, logbook, plan, rules, *confirmation};
    Crediter crediter{options, logbook, plan, rules, window, round_trip};

    std::vector<std::pair<Bytes, bool>> heard_early;
    bool has_port = true;
    std::optional<Millis> quiet_at;
    Millis paced_until = 0;
    std::optional<Millis> idle_since;
    bool done = false;
};

Sender::Sender(SendOptions options, Ledger& ledger, Recorder recorder, Millis now)
    : parts_(std::make_unique<Parts>(std::move(options), ledger, std::move(recorder), now)) {
    const SendOptions& given = parts_->options;
    if (given.assume_guard) {
        parts_->confirmation->assume_guard();
    }
    parts_->logbook.record(
        {.kind = Event::Kind::start, .mission = given.mission, .plan = given.plan, .afresh = !given.resume});
}

Sender::~Sender() = default;

void Sender::add(Message message) {
    const Traits traits = parts_->confirmation->describe(message);
    Job job = parts_->plan.make(std::move(message), traits);
    parts_->confirmation->enrol(job);
    parts_->plan.add(std::move(job));
}

void Sender::set_probe(Message message) {
    const Traits traits = parts_->confirmation->describe(message);
    parts_->confirmation->check_probe(message);
    parts_->window.set_probe(
        {.message = std::move(message), .id = std::string(probe_id_prefix) + options().run, .traits = traits});
}

void Sender::end_of_input() {
    Parts& parts = *parts_;
    // Input that was cut short is not the whole plan, and must not give it a name.
    if (ending() == Ending::fault || ending() == Ending::signal) {
        return;
    }
    parts.plan.close(parts.logbook.wall());
    const bool any_sent =
        std::any_of(jobs().begin(), jobs().end(), [](const Job& job) { return job.attempts > 0; });
    if (any_sent && options().plan.empty()) {
        parts.logbook.record({.kind = Event::Kind::plan, .plan = parts.plan.name()});
    }
    if (!options().resume) {
        return;
    }
    for (const Job& job : jobs()) {
        if (const Entry* known = entry(job)) {
            parts.confirmation->recall(*known->first_run);
        }
    }
    if (options().release) {
        parts.release_failures();
    }
    parts.credit_heard_early();
    ledger_changed();
}

void Sender::Parts::release_failures() {
    for (const Entry* failure : plan.unreleased_failures()) {
        logbook.note(Event::Kind::release, failure->id);
    }
}

void Sender::ledger_changed() {
    if (parts_->plan.closed() && parts_->rules.plan_is_held()) {
        stop(Ending::held);
    }
}

std::optional<ByteView> Sender::next(Millis now) {
    Parts& parts = *parts_;
    parts.logbook.set_time(now);
    parts.paced_until = 0;
    if (parts.quiet_at && now >= *parts.quiet_at) {
        parts.quiet_at.reset();
        parts.credit(parts.confirmation->idle());
    }
    Job* in_hand = parts.transmitter.in_hand();
    if (parts.logbook.wall() >= options().until.value_or(INT64_MAX)) {
        if (busy()) {
            stop(Ending::loss_of_signal);
        }
        if (in_hand != nullptr) {
            parts.transmitter.abandon(false);
        }
        parts.done = true;
        return std::nullopt;
    }
    if (in_hand == nullptr && (ending() == Ending::signal || ending() == Ending::fault)) {
        parts.done = true;
        return std::nullopt;
    }
    Job* job = in_hand != nullptr ? in_hand : parts.window.choose();
    if (job == nullptr || !parts.has_port) {
        parts.check_done();
        return std::nullopt;
    }
    parts.idle_since.reset();
    parts.paced_until = parts.transmitter.ready_at(*job);
    if (now < parts.paced_until) {
        return std::nullopt;
    }
    if (in_hand == nullptr) {
        if (!parts.transmitter.fits_in_pass(*job)) {
            stop(Ending::loss_of_signal);
            return std::nullopt;
        }
        parts.transmitter.begin(*job);
    }
    return parts.transmitter.frame(*job);
}

void Sender::Parts::check_done() {
    const bool more_may_come = window.ending() == Ending::none && !plan.closed();
    if (more_may_come || window.busy() || window.holds_for_download()) {
        idle_since.reset();
        return;
    }
    idle_since = idle_since.value_or(logbook.now());
    done = logbook.now() >= *idle_since + options.listen;
}

void Sender::handed_over(Millis now) {
    parts_->logbook.set_time(now);
    parts_->transmitter.frame_handed_over();
}

void Sender::written(Millis now) {
    parts_->logbook.set_time(now);
    if (Job* job = parts_->transmitter.frame_written()) {
        parts_->window.sent(*job);
    }
}

void Sender::receive(ByteView bytes, Millis now, bool datagram) {
    parts_->logbook.set_time(now);
    parts_->quiet_at = now + std::min(capture::idle_time, options().timeout / 2);
    // The answer to a command of the last run may come before the plan has been read.
    if (options().resume && !parts_->plan.closed() && parts_->heard_early.size() < most_pieces_heard_early) {
        parts_->heard_early.emplace_back(to_bytes(bytes), datagram);
        return;
    }
    parts_->credit_heard_early();
    parts_->credit(parts_->confirmation->receive(bytes, datagram));
}

void Sender::Parts::credit_heard_early() {
    for (const auto& [bytes, datagram] : std::exchange(heard_early, {})) {
        credit(confirmation->receive(bytes, datagram));
    }
}

void Sender::Parts::credit(const std::vector<Proof>& proofs) {
    for (const Proof& proof : proofs) {
        crediter.take(proof);
    }
}

void Sender::port_lost(Millis now, bool frame_may_have_left) {
    Parts& parts = *parts_;
    parts.logbook.set_time(now);
    parts.has_port = false;
    if (parts.transmitter.in_hand() != nullptr) {
        parts.transmitter.abandon(frame_may_have_left);
    }
    parts.window.port_lost();
}

void Sender::port_restored() { parts_->has_port = true; }

void Sender::set_clock_lead(Millis lead) { parts_->logbook.set_clock_lead(lead); }

void Sender::stop(Ending why) { parts_->window.stop(why); }

void Sender::close(Millis now) {
    parts_->logbook.set_time(now);
    parts_->logbook.record({Event::Kind::end});
}

void Sender::preview(const std::function<void(const Job&)>& on_attempt) {
    Parts& parts = *parts_;
    Job* guard = nullptr;
    for (Job& job : parts.plan.jobs()) {
        job.skipped = parts.rules.is_done_already(job);
        if (job.skipped || ending() != Ending::none) {
            continue;
        }
        if (guard != nullptr && parts.confirmation->guard() == Confirmation::Guard::lapsed) {
            parts.preview_turn(*guard, on_attempt);
        }
        parts.preview_turn(job, on_attempt);
        if (job.traits.is_guard && parts.rules.awaits(job)) {
            guard = &job;
        }
    }
}

void Sender::Parts::preview_turn(Job& job, const std::function<void(const Job&)>& on_attempt) {
    unsigned copies = rules.is_scheduled(job) ? rules.allowance(job) : options.repeat;
    if (job.traits.is_guard) {
        copies = 1;
    }
    for (unsigned copy = 0; copy < copies; ++copy) {
        job.withheld = rules.bar(job);
        if (!job.withheld.empty()) {
            return;
        }
        transmitter.begin(job);
        while (transmitter.in_hand() != nullptr) {
            transmitter.frame_written();
        }
        on_attempt(job);
    }
    if (job.traits.turns_guard_on) {
        confirmation->assume_guard();
    }
}

bool Sender::done() const { return parts_->done; }
Millis Sender::paced_until() const { return parts_->paced_until; }
Ending Sender::ending() const { return parts_->window.ending(); }
const std::deque<Job>& Sender::jobs() const { return parts_->plan.jobs(); }
const Entry* Sender::entry(const Job& job) const { return parts_->logbook.entry(job); }
const Ledger& Sender::ledger() const { return parts_->logbook.ledger(); }
const SendOptions& Sender::options() const { return parts_->options; }
bool Sender::busy() const { return parts_->window.busy(); }
bool Sender::may_have_run_twice(const Job& job) const { return parts_->confirmation->may_have_run_twice(job); }
bool Sender::owns(const Run& run) const { return parts_->plan.owns(run); }

std::vector<std::string> Sender::warnings() const {
    std::vector<std::string> warnings;
    const bool any_withheld =
        std::any_of(jobs().begin(), jobs().end(), [](const Job& job) { return !job.withheld.empty(); });
    if (auto warning = parts_->confirmation->warning(any_withheld)) {
        warnings.push_back(std::move(*warning));
    }
    for (const Entry* failure : parts_->crediter.other_failures()) {
        warnings.push_back("a command of another plan has failed: " + describe_entry(*failure));
    }
    if (ending() == Ending::held) {
        for (const Entry* failure : parts_->plan.unreleased_failures()) {
            if (parts_->plan.find(failure->id) == nullptr) {
                warnings.push_back("this plan had a command that failed: " + describe_entry(*failure));
            }
        }
    }
    // A plan that is given its name is never taken for another that was edited.
    if (const std::size_t shared = parts_->plan.shared_with_others(); shared > 0 && options().plan.empty()) {
        warnings.push_back(
            fmt::format("another plan in the journal began with the same {}, which --resume does not skip",
                        count_of(shared, "message")));
    }
    const bool any_scheduled = std::any_of(jobs().begin(), jobs().end(), [&](const Job& job) {
        return job.went_out && entry(job)->status == Status::scheduled;
    });
    if (any_scheduled && options().await && !parts_->window.link().ever_answered()) {
        warnings.emplace_back(
            "scheduled commands went out on a link that never answered; give --probe, or start the plan with a "
            "command that runs at once");
    }
    return warnings;
}

}  // namespace groundpipe::pass
