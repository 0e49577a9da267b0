#include "pass/send/prober.hpp"

namespace groundpipe::pass {
namespace {

// A link that is down is asked at this pace, whatever --timeout says.
constexpr Millis fastest_pace = 500;
constexpr Millis slowest_pace = 3000;

}  // namespace

void Prober::use_guard(const Job& guard) {
    guard_ = Job{.message = guard.message, .id = guard.id, .traits = guard.traits};
}

bool Prober::has_attempts_left() const {
    if (!available()) {
        return false;
    }
    const bool guard_met_silence = guard_ && !link_.ever_answered();
    return options_.reconnect || (!guard_met_silence && link_.missed_probes() <= options_.retries);
}

Job* Prober::due(Millis now) {
    if (sent_at_) {
        const Millis wait =
            link_.is_down() ? std::clamp(options_.timeout, fastest_pace, slowest_pace) : round_trip_.usual();
        if (now < *sent_at_ + wait) {
            return nullptr;
        }
        sent_at_.reset();
        link_.probe_unanswered();
    }
    if (!has_attempts_left()) {
        return nullptr;
    }
    is_answered_ = false;
    return guard_ ? &*guard_ : &*own_;
}

bool Prober::is_probe(const Job& job) const { return (guard_ && &job == &*guard_) || (own_ && &job == &*own_); }

void Prober::sent(Millis now) {
    // On a quick socket the answer comes before the port is known to have drained.
    if (is_answered_) {
        return;
    }
    sent_at_ = now;
    link_.doubt(now);
}

void Prober::link_answered(Millis now) {
    // After a miss, the answer may be to an earlier probe.
    if (sent_at_ && link_.missed_probes() == 0) {
        round_trip_.measured(now - *sent_at_);
    }
    sent_at_.reset();
    is_answered_ = true;
}

}  // namespace groundpipe::pass
