// Puts what the downlink proves into the journal, and tells the jobs that wait for it.
#pragma once

#include "pass/send/window.hpp"

namespace groundpipe::pass {

class Crediter {
public:
    Crediter(const SendOptions& options, Logbook& logbook, JobList& plan, const Rules& rules, Window& window,
             RoundTrip& round_trip)
        : options_(options),
          logbook_(logbook),
          plan_(plan),
          rules_(rules),
          window_(window),
          round_trip_(round_trip) {}

    void take(const Proof& proof);
    /// The commands of other plans whose failure this run was the first to hear.
    [[nodiscard]] const std::vector<const Entry*>& other_failures() const { return other_failures_; }

private:
    void take_other_failure(const Proof& proof);
    void take_answer(const Proof& proof, const Entry& entry);
    void take_arrival(const Entry& entry);
    void take_for_command(const Proof& proof);
    void stop_at_failure(const Entry& entry);

    const SendOptions& options_;
    Logbook& logbook_;
    JobList& plan_;
    const Rules& rules_;
    Window& window_;
    RoundTrip& round_trip_;
    std::vector<const Entry*> other_failures_;
};

}  // namespace groundpipe::pass
