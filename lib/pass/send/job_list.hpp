// The messages of a plan, each with the id under which the journal knows it.
#pragma once

#include <deque>
#include <unordered_map>

#include "pass/send/job.hpp"
#include "pass/send/ledger.hpp"
#include "pass/send/options.hpp"

namespace groundpipe::pass {

class JobList {
public:
    JobList(const SendOptions& options, const Ledger& ledger) : options_(options), ledger_(ledger) {}

    /// The job that a message would be, as the next of the plan.
    [[nodiscard]] Job make(Message message, const Traits& traits) const;
    void add(Job job);
    /// Ends the plan and, for --resume, finds its messages in the journal. Throws InputError.
    void close(Millis now);

    [[nodiscard]] bool closed() const { return closed_; }
    [[nodiscard]] std::deque<Job>& jobs() { return jobs_; }
    [[nodiscard]] const std::deque<Job>& jobs() const { return jobs_; }
    /// The first job with this id.
    [[nodiscard]] Job* find(const std::string& id) const;

    /// The plan's name in the journal; empty while more of it may come.
    [[nodiscard]] std::string name() const;
    /// Whether a run in the journal was one of this plan.
    [[nodiscard]] bool owns(const Run& run) const;
    /// Those of its commands, and of all that its earlier runs sent, which have failed and are not released.
    [[nodiscard]] std::vector<const Entry*> unreleased_failures() const;
    /// How many messages without a stamp were sent by another plan that began in the same way.
    [[nodiscard]] std::size_t shared_with_others() const { return shared_; }

private:
    void match_unstamped();
    void refuse_moved_messages(std::size_t first_run) const;
    void mark_overtaken(Millis now);

    const SendOptions& options_;
    const Ledger& ledger_;
    std::deque<Job> jobs_;
    std::unordered_map<std::string, Job*> by_id_;
    /// A hash of the plan so far.
    std::string chain_;
    /// For each job, the part of its id that is the same in every run.
    std::unordered_set<std::string> stems_;
    mutable std::unordered_map<const Run*, bool> owned_;
    std::size_t shared_ = 0;
    bool closed_ = false;
};

}  // namespace groundpipe::pass
