// One run's clock, and its hand on the journal.
#pragma once

#include <algorithm>
#include <functional>

#include "pass/send/job.hpp"
#include "pass/send/ledger.hpp"

namespace groundpipe::pass {

class Logbook {
public:
    Logbook(std::string run, Ledger& ledger, std::function<void(const Event&)> recorder)
        : run_(std::move(run)), ledger_(ledger), recorder_(std::move(recorder)) {}

    void set_time(Millis now) {
        now_ = now;
        ledger_.advance(wall());
    }
    /// A clock that is set back is not followed, as that would reopen a pass that has ended.
    void set_clock_lead(Millis lead) { lead_ = std::max(lead_, lead); }

    /// For time-outs and pacing. It never jumps.
    [[nodiscard]] Millis now() const { return now_; }
    /// For the end of the pass, the times of commands, and the journal.
    [[nodiscard]] Millis wall() const { return now_ + lead_; }

    /// The event counts only once it is durable.
    void record(Event event) {
        event.time = wall();
        event.run = run_;
        event.simulated = ledger_.simulated();
        recorder_(event);
        ledger_.apply(event);
    }
    void note(Event::Kind kind, const std::string& id) { record({.kind = kind, .id = id}); }

    [[nodiscard]] const Ledger& ledger() const { return ledger_; }
    [[nodiscard]] const Entry* entry(const Job& job) const { return ledger_.find(job.id); }

private:
    std::string run_;
    Ledger& ledger_;
    std::function<void(const Event&)> recorder_;
    Millis now_ = 0;
    Millis lead_ = 0;
};

}  // namespace groundpipe::pass
