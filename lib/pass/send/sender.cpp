// Sender: what goes out, and when.
#include "pass/send/sender.hpp"

namespace groundpipe::pass {
namespace {

// A new download request aborts the one in progress, so the plan waits while chunks come at least this often.
constexpr Millis download_silence = 1500;

// The guard can lapse, so only an answer to its latest sending counts.
bool is_confirmed(const Job& job, Status status) {
    return job.whole_answer || (status >= Status::received && !is_guard(job.message));
}

}  // namespace

Sender::Sender(SendOptions options, Ledger& ledger, Recorder recorder, Millis now)
    : options_(std::move(options)),
      ledger_(ledger),
      recorder_(std::move(recorder)),
      policy_(ledger, options_.needs_guard),
      pacer_(options_.gap),
      watcher_({[this](const cts1::Response& response) { on_response(response); }, [this] { on_repeat_dropped(); },
                [this](const cts1::Beacon& beacon) { on_beacon(beacon); },
                [this](bool ended) {
                    download_until_ = !ended && download_until_ > now_ ? now_ + download_silence : 0;
                }}),
      now_(now) {
    if (options_.assume_guard) {
        policy_.guard_requested(now);
        policy_.guard_answered(true);
    }
    record({Event::Kind::start});
}

void Sender::record(Event event) {
    event.time = now_;
    event.run = options_.run;
    recorder_(event);
    ledger_.apply(event);
}

void Sender::set_status(const Job& job, Status status, std::optional<unsigned> code, std::string_view text) {
    record({.kind = Event::Kind::status, .id = job.id, .status = status, .code = code, .text = std::string(text)});
}

void Sender::receive(ByteView bytes, Millis now, bool datagram) {
    now_ = now;
    watcher_.feed(bytes, datagram);
}

void Sender::stop(Ending why) {
    // A signal or a fault overrides an ending that still waits for answers.
    if (ending_ == Ending::none || why == Ending::signal || why == Ending::fault) {
        ending_ = why;
    }
}

void Sender::close(Millis now) {
    now_ = now;
    record({Event::Kind::end});
}

bool Sender::is_scheduled(const Job& job) const {
    return job.message.command && job.message.command->tsexec.value_or(0) > static_cast<std::uint64_t>(now_);
}

// Without --await, only the guard is waited for, and only when repeats depend on it.
bool Sender::awaits(const Job& job) const {
    const Entry* known = entry(job);
    if (known != nullptr && known->status == Status::scheduled) {
        return false;
    }
    return options_.await || (options_.needs_guard && (options_.repeat > 1 || options_.resume) &&
                              job.message.command && cts1::sets_guard(*job.message.command) == true);
}

bool Sender::goes_alone(const Job& job) const {
    const auto& command = job.message.command;
    return !awaits(job) || cts1::sets_guard(*command) || cts1::restarts_computer(*command) ||
           cts1::starts_download(*command);
}

std::string_view Sender::objection(const Job& job) const {
    if (!job.message.holds_commands && options_.repeat_unknown && job.attempts > 0) {
        return "";
    }
    const std::string_view objection = policy_.objection(job.message, *entry(job));
    return objection.empty() && job.overtaken
               ? "a later command may have run, and it would now run out of order; --window 2 allows that"
               : objection;
}

bool Sender::wants_repeat(Job& job) {
    const unsigned allowed = awaits(job) ? std::max(options_.repeat, options_.retries + 1) : options_.repeat;
    if (is_confirmed(job, entry(job)->status) || job.attempts >= allowed) {
        return false;
    }
    job.withheld = objection(job);
    return job.withheld.empty() && ending_ == Ending::none;
}

void Sender::settle(Job& job) {
    std::erase(in_flight_, &job);
    const Status status = entry(job)->status;
    if (job.attempts > 0 && job.message.command && cts1::starts_download(*job.message.command) &&
        status != Status::failed && status != Status::scheduled && (options_.await || !options_.gap) &&
        position_ < jobs_.size() + (options_.await ? 1 : 0)) {
        download_until_ = now_ + download_silence;
    }
    if (!awaits(job) || is_confirmed(job, status)) {
        return;
    }
    if (job.attempts > 0) {
        silence_.command_unanswered(job.attempts, job.first_attempt);
    }
    if (options_.await && options_.stop_on == StopOn::unconfirmed) {
        stop(Ending::unconfirmed_command);
    } else if (silence_.link_is_dead()) {
        stop(Ending::dead_link);
    }
}

// Moves the next jobs of the plan into flight, as far as the window allows.
void Sender::admit() {
    while (ending_ == Ending::none && now_ >= download_until_ && position_ < jobs_.size() &&
           (input_ended_ || !options_.resume)) {
        const bool renew_guard = guard_ != nullptr && policy_.guard_lapsed() && awaits(*guard_);
        Job& job = renew_guard ? *guard_ : jobs_[position_];
        if (!in_flight_.empty() &&
            (in_flight_.size() >= options_.window || goes_alone(job) || goes_alone(*in_flight_[0]) ||
             job.duplicate || in_flight_.back()->attempts == 0)) {
            return;
        }
        position_ += renew_guard ? 0 : 1;
        if (!renew_guard && skips(job)) {
            // A crash must not carry the plan past a failure that would have stopped it.
            if (const Entry& known = *entry(job); known.status == Status::failed && options_.await &&
                                                  options_.stop_on != StopOn::never &&
                                                  !ledger_.ended(known.last_run)) {
                stop(Ending::failed_command);
            }
            continue;
        }
        job.attempts = 0;
        job.whole_answer = false;
        job.deadline = now_;
        // What an earlier run sent, and cannot be sent again, may still be on its way.
        if (const Entry* known = entry(job); known != nullptr && options_.await && !objection(job).empty()) {
            job.deadline = std::min(known->last_attempt, now_) + options_.timeout;
        }
        return in_flight_.push_back(&job);
    }
}

// The job that is to go out now. Those that are finished with leave the window on the way.
Job* Sender::choose() {
    for (std::size_t index = 0; admit(), index < in_flight_.size();) {
        Job& job = *in_flight_[index];
        const bool fresh = job.attempts == 0 && (entry(job) == nullptr || (job.duplicate && !options_.await));
        if (job.deadline > now_) {
            ++index;
        } else if (fresh && ending_ != Ending::none) {
            std::erase(in_flight_, &job);
        } else if (fresh || wants_repeat(job)) {
            return &job;
        } else {
            std::erase_if(named_answers_, [&](const NamedAnswer& each) {
                return !job.whole_answer && each.command == job.message.command->name;
            });
            settle(job);
        }
    }
    return nullptr;
}

bool Sender::fits_in_pass(const Job& job) const {
    Pacer trial = pacer_;
    Millis time = now_;
    for (const Bytes& frame : job.message.frames) {
        time = std::max(time, trial.ready_at(frame.size()));
        trial.sent(frame.size(), time);
    }
    return time < options_.until.value_or(INT64_MAX);
}

void Sender::begin(Job& job) {
    const auto& command = job.message.command;
    record({.kind = Event::Kind::send,
            .id = job.id,
            .command = job.message.label,
            .tssent = job.message.tssent(),
            .tsexec = command ? command->tsexec.value_or(0) : 0});
    job.first_attempt = job.attempts++ == 0 ? now_ : job.first_attempt;
    in_hand_ = &job;
    frame_ = 0;
    if (!command) {
        return;
    }
    std::erase_if(named_answers_,
                  [&](const NamedAnswer& each) { return job.attempts > 1 && each.command == command->name; });
    if (cts1::restarts_computer(*command) && !is_scheduled(job)) {
        record({Event::Kind::reboot});
    } else if (const auto on = cts1::sets_guard(*command)) {
        *on ? policy_.guard_requested(now_) : policy_.guard_withdrawn();
        guard_ = is_guard(job.message) ? &job : nullptr;
    }
}

std::optional<ByteView> Sender::next(Millis now) {
    now_ = now;
    paced_until_ = 0;
    const bool over = options_.until && now >= *options_.until;
    if (over && (in_hand_ != nullptr || !in_flight_.empty() || position_ < jobs_.size())) {
        stop(Ending::loss_of_signal);
    }
    if (over || (in_hand_ == nullptr && (ending_ == Ending::signal || ending_ == Ending::fault))) {
        done_ = true;
        return std::nullopt;
    }
    Job* job = in_hand_ != nullptr ? in_hand_ : choose();
    if (job == nullptr) {
        check_done();
        return std::nullopt;
    }
    idle_since_.reset();
    const Bytes& frame = job->message.frames[in_hand_ != nullptr ? frame_ : 0];
    if (paced_until_ = pacer_.ready_at(frame.size()); now < paced_until_) {
        return std::nullopt;
    }
    if (in_hand_ == nullptr && !fits_in_pass(*job)) {
        stop(Ending::loss_of_signal);
        return std::nullopt;
    }
    if (in_hand_ == nullptr) {
        begin(*job);
    }
    return frame;
}

void Sender::written(Millis now) {
    now_ = now;
    Job& job = *in_hand_;
    pacer_.sent(job.message.frames[frame_].size(), now);
    if (job.message.tssent() != 0) {
        last_stamped_[1] = last_stamped_[0].first != &job ? last_stamped_[0] : last_stamped_[1];
        last_stamped_[0] = {&job, now};
    }
    if (++frame_ < job.message.frames.size()) {
        return;
    }
    in_hand_ = nullptr;
    job.went_out = true;
    if (const Status status = is_scheduled(job) ? Status::scheduled
                              : awaits(job)     ? Status::unconfirmed
                                                : Status::sent;
        status > entry(job)->status) {
        set_status(job, status);
    }
    const bool more_copies = job.attempts < options_.repeat && !is_guard(job.message) && objection(job).empty();
    job.deadline = awaits(job) && !job.whole_answer && !more_copies ? now + options_.timeout : now;
}

void Sender::check_done() {
    const bool more = ending_ == Ending::none && (!input_ended_ || position_ < jobs_.size());
    if (more || !in_flight_.empty() || now_ < download_until_) {
        idle_since_.reset();
        return;
    }
    idle_since_ = idle_since_.value_or(now_);
    done_ = now_ >= *idle_since_ + options_.listen;
}

}  // namespace groundpipe::pass
