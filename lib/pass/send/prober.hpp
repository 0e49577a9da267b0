// Asks whether the link answers, with a message that does no harm however often it runs.
#pragma once

#include "pass/send/job.hpp"
#include "pass/send/link_watch.hpp"
#include "pass/send/options.hpp"
#include "pass/send/round_trip.hpp"

namespace groundpipe::pass {

class Prober {
public:
    Prober(const SendOptions& options, LinkWatch& link, RoundTrip& round_trip)
        : options_(options), link_(link), round_trip_(round_trip) {}

    /// The user's probe.
    void set_own(Job job) { own_ = std::move(job); }
    /// The plan's guard serves instead, from when it has gone until the plan turns it off.
    void use_guard(const Job& guard);
    void drop_guard() { guard_.reset(); }

    [[nodiscard]] bool available() const { return guard_ || own_; }
    /// Without --reconnect, a probe gets no more attempts than a command.
    [[nodiscard]] bool has_attempts_left() const;
    /// The probe, unless the last one is still being waited for.
    [[nodiscard]] Job* due(Millis now);
    [[nodiscard]] bool is_probe(const Job& job) const;

    void sent(Millis now);
    void link_answered(Millis now);

private:
    const SendOptions& options_;
    LinkWatch& link_;
    RoundTrip& round_trip_;
    std::optional<Job> own_;
    std::optional<Job> guard_;
    /// When the probe that is being waited for went.
    std::optional<Millis> sent_at_;
    /// Since the latest probe was due.
    bool is_answered_ = false;
};

}  // namespace groundpipe::pass
