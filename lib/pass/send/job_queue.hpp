// Which job's turn is next. That is the order of the plan, except that a scheduled command which waits for the
// link to answer lets through the commands that can make it do so.
#pragma once

#include <set>

#include "pass/send/rules.hpp"

namespace groundpipe::pass {

class JobQueue {
public:
    JobQueue(const SendOptions& options, const Logbook& logbook, JobList& plan, const Rules& rules)
        : options_(options), logbook_(logbook), jobs_(plan.jobs()), rules_(rules) {}

    [[nodiscard]] bool empty() const { return position_ == jobs_.size() && put_back_.empty(); }
    /// The next job, or null. While the link is not `open` to scheduled commands, those put back stay behind.
    [[nodiscard]] Job* peek(bool open);
    void take(const Job& job);
    void put_back(Job& job);

    /// Whether a later command could draw an answer, and may go before the scheduled ones that wait.
    [[nodiscard]] bool can_let_one_through();
    /// Whether, after `current` has waited this long, it and all that follow could still go in their time.
    [[nodiscard]] bool can_spare(Millis wait, const Job& current) const;

private:
    const SendOptions& options_;
    const Logbook& logbook_;
    std::deque<Job>& jobs_;
    const Rules& rules_;
    std::size_t position_ = 0;
    std::set<std::size_t> put_back_;
    /// No job from position_ up to here can draw an answer.
    std::size_t searched_ = 0;
};

}  // namespace groundpipe::pass
