#include "pass/send/window.hpp"

#include <utility>

namespace groundpipe::pass {
namespace {

using Action = Verdict::Action;
using State = Job::State;

// A new download request aborts the one in progress, so the plan waits while chunks come at least this often.
constexpr Millis download_silence = 1500;
// Scheduled commands go for no longer than this without an answer from the link.
constexpr Millis longest_stretch = 3000;
// A guard that stays unanswered on a link that answers is given up after this many turns.
constexpr unsigned guard_turns = 4;

}  // namespace

Job* Window::choose() {
    end_expired_waits();
    const bool out_of_patience = options_.reconnect && !options_.until && busy() &&
                                 link_.state() == LinkWatch::State::in_doubt &&
                                 logbook_.now() - link_.in_doubt_since() >= options_.patience();
    if (out_of_patience) {
        stop(Ending::no_answer);
    }
    std::size_t index = 0;
    admit();
    while (index < in_flight_.size()) {
        Job& job = *in_flight_[index];
        const Verdict verdict = judge(job);
        switch (verdict.action) {
            case Action::send:
                return &job;
            case Action::probe:
                return confirmation_.may_probe() ? prober_.due(logbook_.now()) : nullptr;
            case Action::wait:
                ++index;
                break;
            case Action::put_back:
                std::erase(in_flight_, &job);
                queue_.put_back(job);
                break;
            case Action::settle:
                end_turn(job, verdict.reason);
                break;
            case Action::give_up:
                stop(Ending::no_answer);
                break;
        }
        admit();
    }
    if (ends_in_silence() && aired_.empty()) {
        return confirmation_.may_probe() ? prober_.due(logbook_.now()) : nullptr;
    }
    const bool aired_need_answer = !aired_.empty() && link_.state() == LinkWatch::State::in_doubt;
    return aired_need_answer && ending_ == Ending::none ? prober_.due(logbook_.now()) : nullptr;
}

Verdict Window::judge(const Job& job) {
    if (job.state != State::ready) {
        return {Action::wait};
    }
    if (ending_ != Ending::none) {
        return {Action::settle};
    }
    const bool answer_due = std::any_of(in_flight_.begin(), in_flight_.end(), [&](const Job* other) {
        return other->tries > 0 && rules_.awaits(*other);
    });
    return gate_.judge(job, answer_due);
}

void Window::end_expired_waits() {
    for (Job* job : in_flight_) {
        if (job->state != State::listening || logbook_.now() < job->deadline) {
            continue;
        }
        job->state = State::ready;
        const bool waited = job->tries > 0 && job->deadline > job->last_attempt;
        if (waited && rules_.awaits(*job) && !rules_.is_confirmed(*job)) {
            link_.attempt_unanswered(job->last_attempt, logbook_.now());
        }
    }
}

void Window::admit() {
    // What is left to resume is known only from the whole plan.
    while (ending_ == Ending::none && (plan_.closed() || !options_.resume)) {
        Job* next = queue_.peek(gate_.is_open_to_scheduled());
        if (link_must_answer_before(next)) {
            link_.doubt(logbook_.now());
            return;
        }
        if (next == nullptr || holds_for_download()) {
            return;
        }
        if (rules_.is_done_already(*next) && in_flight_.empty()) {
            queue_.take(*next);
            next->skipped = !next->went_out;
            next->state = State::settled;
            continue;
        }
        const bool guard_first = guard_is_due();
        Job& job = guard_first ? *guard_ : *next;
        if (has_room_for(job)) {
            if (!guard_first) {
                queue_.take(job);
            }
            start_turn(job);
        }
        return;
    }
}

bool Window::link_must_answer_before(const Job* next) const {
    if (aired_.empty() || !in_flight_.empty()) {
        return false;
    }
    const bool stretch_is_over =
        logbook_.now() - link_.last_answer() >= std::min(options_.timeout, longest_stretch);
    return next == nullptr || !rules_.is_scheduled(*next) || stretch_is_over || next->traits.turns_guard_off ||
           link_.state() == LinkWatch::State::in_doubt;
}

bool Window::ends_in_silence() const {
    const bool is_at_end =
        options_.ends_on_answer && ending_ == Ending::none && in_flight_.empty() && queue_.empty();
    return is_at_end && link_.state() == LinkWatch::State::in_doubt && (prober_.available() || link_.is_silent());
}

bool Window::guard_is_due() const {
    if (guard_ == nullptr || guard_->state != State::settled || !rules_.awaits(*guard_)) {
        return false;
    }
    const Confirmation::Guard guard = confirmation_.guard();
    const bool lost_early = guard == Confirmation::Guard::unconfirmed &&
                            link_.last_answer() > guard_->last_attempt &&
                            guard_->attempts < guard_turns * rules_.allowance(*guard_);
    return guard == Confirmation::Guard::lapsed || lost_early;
}

bool Window::has_room_for(const Job& job) const {
    if (in_flight_.empty()) {
        return true;
    }
    const bool must_be_alone = rules_.goes_alone(job) || rules_.goes_alone(*in_flight_.front()) || job.duplicate;
    const bool last_has_gone = in_flight_.back()->tries > 0;
    return in_flight_.size() < options_.window && !must_be_alone && last_has_gone && !rules_.is_done_already(job);
}

void Window::start_turn(Job& job) {
    job.state = State::ready;
    job.tries = 0;
    job.whole_answer = false;
    in_flight_.push_back(&job);
    // What an earlier run sent, and cannot be sent again, may still be on its way.
    const Entry* entry = logbook_.entry(job);
    if (entry != nullptr && job.attempts == 0 && rules_.awaits(job) && !rules_.bar(job).empty()) {
        const Millis age = std::max<Millis>(logbook_.wall() - entry->last_attempt, 0);
        job.state = State::listening;
        job.deadline = logbook_.now() - age + options_.timeout;
    }
}

void Window::sent(Job& job) {
    if (prober_.is_probe(job)) {
        prober_.sent(logbook_.now());
        return;
    }
    if (job.traits.is_guard && rules_.awaits(job)) {
        guard_ = &job;
        prober_.use_guard(job);
    } else if (job.traits.turns_guard_off) {
        guard_ = nullptr;
        prober_.drop_guard();
    }
    job.state = State::listening;
    job.deadline = logbook_.now() + time_to_listen(job);
}

Millis Window::time_to_listen(const Job& job) const {
    if (job.whole_answer) {
        return 0;
    }
    const bool can_repeat = rules_.bar(job).empty();
    if (rules_.is_scheduled(job)) {
        const bool can_draw_receipt = !rules_.is_confirmed(job) && (can_repeat || job.tries > 1);
        return can_draw_receipt && gate_.waits_for_receipt(job, round_trip_.usual()) ? round_trip_.usual() : 0;
    }
    const bool copy_follows = job.tries < options_.repeat && !job.traits.is_guard && can_repeat;
    return rules_.awaits(job) && !copy_follows ? options_.timeout : 0;
}

void Window::end_turn(Job& job, std::string_view reason) {
    std::erase(in_flight_, &job);
    job.state = State::settled;
    job.withheld = reason;
    const Entry* entry = logbook_.entry(job);
    if (entry != nullptr && entry->status == Status::scheduled) {
        end_scheduled_turn(job);
        return;
    }
    const bool download_started = job.tries > 0 && job.traits.starts_download && entry->status != Status::failed;
    // A blind run holds only at the default pacing, and for a further message.
    if (download_started && (options_.await || (!options_.gap && !queue_.empty()))) {
        download_until_ = logbook_.now() + download_silence;
    }
    if (!rules_.awaits(job) || rules_.is_confirmed(job)) {
        return;
    }
    if (job.tries > 0 && !job.traits.restarts) {
        link_.command_unanswered(job.tries, job.first_attempt);
    }
    // With no probe, to go on would use up a plan whose commands get one attempt each.
    const bool can_outlast_silence = options_.reconnect && (prober_.available() || !job.traits.has_nameless_answer);
    if (options_.await && options_.stop_on == StopOn::unconfirmed) {
        stop(Ending::unconfirmed_command);
    } else if (link_.is_dead() && !can_outlast_silence) {
        stop(Ending::dead_link);
    }
}

void Window::end_scheduled_turn(Job& job) {
    const bool went_as_often_as_it_can =
        job.tries >= rules_.allowance(job) || (job.tries > 0 && !job.withheld.empty());
    if (rules_.is_confirmed(job) || !went_as_often_as_it_can || job.duplicate) {
        return;
    }
    if (options_.reconnect && prober_.available()) {
        job.state = State::aired;
        aired_.push_back(&job);
    } else {
        settle_aired(job);
    }
}

void Window::settle_aired(Job& job) {
    job.state = State::settled;
    if (logbook_.entry(job)->owed) {
        logbook_.note(Event::Kind::aired, job.id);
    }
}

void Window::link_answered() {
    const bool was_down = link_.is_down();
    prober_.link_answered(logbook_.now());
    link_.answered(logbook_.now());
    for (Job* job : std::exchange(aired_, {})) {
        if (was_down) {
            queue_.put_back(*job);
        } else {
            settle_aired(*job);
        }
    }
    // The copies that the job in hand has had may have gone into the same silence.
    if (was_down && !in_flight_.empty() && in_flight_.front()->state == State::ready &&
        rules_.is_scheduled(*in_flight_.front())) {
        queue_.put_back(*in_flight_.front());
        in_flight_.erase(in_flight_.begin());
    }
}

void Window::uplink_heard(Millis time) {
    link_.uplink_heard(time);
    // Where there is a probe, its answer is the better evidence.
    const bool explains_silence =
        link_.state() == LinkWatch::State::in_doubt && time >= link_.in_doubt_since() - options_.timeout;
    if (explains_silence && !prober_.available()) {
        link_answered();
    }
}

void Window::port_lost() {
    if (prober_.available() || link_.state() != LinkWatch::State::untried) {
        link_.port_lost(logbook_.now());
    }
}

void Window::download_progressed() {
    if (holds_for_download()) {
        download_until_ = logbook_.now() + download_silence;
    }
}

void Window::stop(Ending why) {
    if (ending_ == Ending::none || why == Ending::signal || why == Ending::fault) {
        ending_ = why;
    }
}

bool Window::busy() const {
    return !in_flight_.empty() || ends_in_silence() ||
           (ending_ == Ending::none && (!queue_.empty() || !aired_.empty()));
}

}  // namespace groundpipe::pass
