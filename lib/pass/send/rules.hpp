// What the options and the journal say about one job. Nothing here changes anything.
#pragma once

#include "pass/send/confirmation.hpp"
#include "pass/send/job_list.hpp"
#include "pass/send/logbook.hpp"

namespace groundpipe::pass {

class Rules {
public:
    Rules(const SendOptions& options, const Logbook& logbook, const JobList& plan, const Confirmation& confirmation)
        : options_(options), logbook_(logbook), plan_(plan), confirmation_(confirmation) {}

    /// Whether its time is still to come, or was when it first went.
    [[nodiscard]] bool is_scheduled(const Job& job) const;
    /// Whether its answer is waited for.
    [[nodiscard]] bool awaits(const Job& job) const;
    /// Whether nothing else may be in flight with it.
    [[nodiscard]] bool goes_alone(const Job& job) const;

    /// Whether the journal, or an earlier line of the plan, shows that there is nothing to do for it.
    [[nodiscard]] bool is_done_already(const Job& job) const;
    [[nodiscard]] bool is_confirmed(const Job& job) const;
    /// Whether the satellite may have had it before.
    [[nodiscard]] bool is_repeat(const Job& job) const;
    /// How many attempts it gets in one turn.
    [[nodiscard]] unsigned allowance(const Job& job) const;

    /// Why it must not go now, or "".
    [[nodiscard]] std::string_view bar(const Job& job) const;

    /// Whether a failure that nobody has released keeps the rest of the plan from going.
    [[nodiscard]] bool plan_is_held() const;

    static constexpr std::string_view too_late = "its time has passed by more than --max-late";

private:
    [[nodiscard]] bool holds_plan(const Entry& entry) const;

    const SendOptions& options_;
    const Logbook& logbook_;
    const JobList& plan_;
    const Confirmation& confirmation_;
};

}  // namespace groundpipe::pass
