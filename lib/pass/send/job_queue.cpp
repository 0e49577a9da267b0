#include "pass/send/job_queue.hpp"

namespace groundpipe::pass {
namespace {

// More than an agenda holds.
constexpr std::size_t look_ahead = 1000;
// What a frame takes at the default pacing, and what the journal and the port add to a given gap.
constexpr Millis default_frame_time = 420;
constexpr Millis frame_overhead = 30;
// Kept free at the end of the pass, for the link to answer after the last copy.
constexpr Millis last_probe_time = 1000;

}  // namespace

Job* JobQueue::peek(bool open) {
    if (!put_back_.empty() && (open || !can_let_one_through())) {
        return &jobs_[*put_back_.begin()];
    }
    return position_ < jobs_.size() ? &jobs_[position_] : nullptr;
}

void JobQueue::take(const Job& job) {
    if (put_back_.erase(job.index) == 0) {
        ++position_;
    }
}

void JobQueue::put_back(Job& job) {
    job.state = Job::State::queued;
    put_back_.insert(job.index);
}

bool JobQueue::can_let_one_through() {
    for (searched_ = std::max(searched_, position_); searched_ < jobs_.size(); ++searched_) {
        const Job& job = jobs_[searched_];
        if (rules_.is_scheduled(job) || rules_.is_done_already(job)) {
            continue;
        }
        return rules_.awaits(job) && !job.traits.affects_schedule;
    }
    return false;
}

bool JobQueue::can_spare(Millis wait, const Job& current) const {
    const Millis frame_time = options_.gap ? *options_.gap + frame_overhead : default_frame_time;
    const Millis end_of_pass = options_.until.value_or(latest_time) - last_probe_time;
    Millis time = logbook_.wall() + wait;
    const std::size_t end = std::min(jobs_.size(), current.index + look_ahead);
    for (std::size_t index = current.index; index < end; ++index) {
        const Job& job = jobs_[index];
        if (index != current.index && (job.state != Job::State::queued || rules_.is_done_already(job))) {
            continue;
        }
        const bool scheduled = job.traits.run_at > logbook_.wall();
        const Millis one_copy = frame_time * std::ssize(job.message.frames);
        time += one_copy * (scheduled ? rules_.allowance(job) : 2);
        if (time > end_of_pass || (scheduled && time > job.traits.run_at)) {
            return false;
        }
    }
    return true;
}

}  // namespace groundpipe::pass
