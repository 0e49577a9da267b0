// Decides what happens now to a job whose turn it is.
#pragma once

#include "pass/send/job_queue.hpp"
#include "pass/send/prober.hpp"

namespace groundpipe::pass {

struct Verdict {
    enum class Action {
        send,
        wait,
        probe,     ///< The link must answer first.
        put_back,  ///< The same, by a later command of the plan.
        settle,    ///< Its turn is over; `reason` says why if an attempt was due.
        give_up,   ///< The link must answer first, and nothing is left to ask it with.
    };

    Action action = Action::send;
    std::string_view reason;
};

class Gate {
public:
    Gate(const SendOptions& options, const Logbook& logbook, const Rules& rules, Confirmation& confirmation,
         const LinkWatch& link, const Prober& prober, JobQueue& queue)
        : options_(options),
          logbook_(logbook),
          rules_(rules),
          confirmation_(confirmation),
          link_(link),
          prober_(prober),
          queue_(queue) {}

    /// `answer_due` says that another job is waiting for its answer.
    [[nodiscard]] Verdict judge(const Job& job, bool answer_due);

    [[nodiscard]] bool is_open_to_scheduled() const;
    /// Whether to wait this long for a receipt. To deliver the plan in time matters more.
    [[nodiscard]] bool waits_for_receipt(const Job& job, Millis wait) const;

private:
    [[nodiscard]] bool has_attempts_left(const Job& job) const;
    [[nodiscard]] bool serves_as_probe(const Job& job) const;
    [[nodiscard]] Verdict::Action check_link_for_scheduled(bool answer_due);
    [[nodiscard]] Verdict::Action check_link(const Job& job) const;
    [[nodiscard]] Verdict::Action check_readiness(const Job& job);
    [[nodiscard]] bool needs_beacon(const Job& job) const;
    [[nodiscard]] Verdict await_beacon();
    [[nodiscard]] bool waits_for_quiet(const Job& job) const;

    const SendOptions& options_;
    const Logbook& logbook_;
    const Rules& rules_;
    Confirmation& confirmation_;
    const LinkWatch& link_;
    const Prober& prober_;
    JobQueue& queue_;
    std::optional<Millis> beacon_awaited_since_;
};

}  // namespace groundpipe::pass
