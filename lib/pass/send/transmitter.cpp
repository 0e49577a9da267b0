#include "pass/send/transmitter.hpp"

namespace groundpipe::pass {

bool Transmitter::fits_in_pass(const Job& job) const {
    Pacer trial = pacer_;
    Millis time = logbook_.now();
    for (const Bytes& bytes : job.message.frames) {
        time = std::max(time, trial.ready_at(bytes.size()));
        trial.sent(bytes.size(), time);
    }
    return logbook_.wall() + (time - logbook_.now()) < options_.until.value_or(INT64_MAX);
}

void Transmitter::begin(Job& job) {
    const std::uint64_t tsexec = job.traits.tsexec;
    logbook_.record({.kind = Event::Kind::send,
                     .id = job.id,
                     .command = job.message.label,
                     .tssent = job.traits.stamp,
                     .tsexec = tsexec,
                     .mission = confirmation_.mission(),
                     .plan = plan_.name()});
    if (job.attempts == 0) {
        job.first_attempt = logbook_.now();
    }
    ++job.attempts;
    ++job.tries;
    job.last_attempt = logbook_.now();
    job.withheld = "";
    job.state = Job::State::sending;
    in_hand_ = &job;
    confirmation_.sending(job);

    const Entry& entry = *logbook_.entry(job);
    if (entry.attempts == 1 && options_.may_repeat() && logbook_.ledger().tssent_taken(entry)) {
        logbook_.note(Event::Kind::clash, job.id);
    }
    if (job.traits.restarts) {
        logbook_.record({.kind = Event::Kind::reboot, .id = job.id, .tsexec = tsexec});
    }
}

void Transmitter::frame_handed_over() {
    if (frame_ + 1 == in_hand_->message.frames.size()) {
        confirmation_.leaving(*in_hand_);
    }
}

Job* Transmitter::frame_written() {
    Job& job = *in_hand_;
    pacer_.sent(frame(job).size(), logbook_.now());
    if (frame_ + 1 < job.message.frames.size()) {
        ++frame_;
        return nullptr;
    }
    put_down();
    job.went_out = true;
    job.last_attempt = logbook_.now();
    confirmation_.leaving(job);
    confirmation_.sent(job);
    record_status(job);
    return &job;
}

void Transmitter::record_status(const Job& job) {
    Event event{.kind = Event::Kind::status, .id = job.id};
    if (rules_.is_scheduled(job)) {
        event.status = Status::scheduled;
        event.owed = options_.scheduled_copies > 1 || options_.reconnect;
    } else if (!rules_.awaits(job)) {
        event.status = Status::sent;
    }
    if (event.status > logbook_.entry(job)->status) {
        logbook_.record(event);
    }
}

void Transmitter::abandon(bool frame_may_have_left) {
    Job& job = *in_hand_;
    const bool may_be_whole = frame_may_have_left && frame_ + 1 == job.message.frames.size();
    put_down();
    if (may_be_whole) {
        confirmation_.leaving(job);
    } else {
        --job.attempts;
        confirmation_.withdrawn(job);
        logbook_.note(Event::Kind::unsent, job.id);
    }
    // An outage does not use up the attempts that are meant for the radio.
    if (!may_be_whole || options_.retries > 0) {
        --job.tries;
    }
}

void Transmitter::put_down() {
    frame_ = 0;
    in_hand_->state = Job::State::ready;
    in_hand_ = nullptr;
}

}  // namespace groundpipe::pass
