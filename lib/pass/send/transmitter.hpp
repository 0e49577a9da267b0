// Puts one message at a time on the air: first in the journal, then frame by frame at the pace allowed.
#pragma once

#include "pass/send/pacer.hpp"
#include "pass/send/rules.hpp"

namespace groundpipe::pass {

class Transmitter {
public:
    Transmitter(const SendOptions& options, Logbook& logbook, const JobList& plan, const Rules& rules,
                Confirmation& confirmation)
        : options_(options), logbook_(logbook), plan_(plan), rules_(rules), confirmation_(confirmation) {}

    [[nodiscard]] Job* in_hand() const { return in_hand_; }
    /// The job's next frame: its first, unless it is in hand.
    [[nodiscard]] const Bytes& frame(const Job& job) const { return job.message.frames[frame_]; }
    [[nodiscard]] Millis ready_at(const Job& job) const { return pacer_.ready_at(frame(job).size()); }
    [[nodiscard]] bool fits_in_pass(const Job& job) const;

    void begin(Job& job);
    void frame_handed_over();
    /// Returns the job once its last frame has left.
    Job* frame_written();
    /// Gives up the message in hand. Unless part of its last frame may have left, the attempt is taken back.
    void abandon(bool frame_may_have_left);

private:
    void record_status(const Job& job);
    void put_down();

    const SendOptions& options_;
    Logbook& logbook_;
    const JobList& plan_;
    const Rules& rules_;
    Confirmation& confirmation_;
    Pacer pacer_{options_.gap};
    Job* in_hand_ = nullptr;
    std::size_t frame_ = 0;
};

}  // namespace groundpipe::pass
