#include "pass/send/link_watch.hpp"

namespace groundpipe::pass {
namespace {

// At 20% loss each way, chance alone loses this many in a row once in 500 times.
constexpr unsigned probes_to_judge_link = 6;
constexpr unsigned commands_to_judge_link = 3;
constexpr Millis long_silence = 10'000;
constexpr Millis beacon_lifetime = 60'000;

}  // namespace

void LinkWatch::answered(Millis now) {
    if (state_ == State::in_doubt && is_down() && now - in_doubt_since_ >= long_silence) {
        back_from_long_silence_ = now;
    }
    state_ = State::answering;
    silence_.answer_heard();
    last_answer_ = now;
    missed_probes_ = 0;
    silent_commands_ = 0;
    port_was_lost_ = false;
}

void LinkWatch::attempt_unanswered(Millis sent, Millis now) {
    if (!last_answer_ || *last_answer_ < sent) {
        last_silent_attempt_ = sent;
        doubt(now);
    }
}

void LinkWatch::probe_unanswered() { ++missed_probes_; }

void LinkWatch::command_unanswered(unsigned attempts, Millis first_attempt) {
    silence_.command_unanswered(attempts, first_attempt);
    if (state_ == State::in_doubt) {
        ++silent_commands_;
    }
}

void LinkWatch::doubt(Millis now) {
    if (state_ != State::in_doubt) {
        state_ = State::in_doubt;
        in_doubt_since_ = now;
    }
}

void LinkWatch::port_lost(Millis now) {
    port_was_lost_ = true;
    doubt(now);
}

bool LinkWatch::is_down() const { return port_was_lost_ || missed_probes_ >= probes_to_judge_link; }

bool LinkWatch::seems_absent() const {
    const unsigned enough = ever_answered() ? commands_to_judge_link : 1;
    return silent_commands_ >= enough && is_silent();
}

bool LinkWatch::has_fresh_beacon(Millis now) const {
    // A beacon often comes just before the first answer.
    return last_beacon_ && *last_beacon_ >= back_from_long_silence_ - long_silence / 2 &&
           now - *last_beacon_ <= beacon_lifetime;
}

}  // namespace groundpipe::pass
