// The send loop, as a state machine that is given the time.
#pragma once

#include <array>
#include <memory>

#include "pass/send/ending.hpp"
#include "pass/send/job.hpp"
#include "pass/send/ledger.hpp"
#include "pass/send/options.hpp"
// Programs may rely on this header to bring in these four.
#include "pass/send/pacer.hpp"
#include "pass/send/repeat_policy.hpp"
#include "pass/send/silence.hpp"
#include "pass/send/watcher.hpp"

namespace groundpipe::pass {

/// The caller writes each frame that next() returns, then calls written() or port_lost(), and passes on all that
/// the port receives.
class Sender {
public:
    /// Makes an event durable, or throws.
    using Recorder = std::function<void(const Event&)>;
    using Ending = pass::Ending;

    /// The ledger holds the journal so far, and says whether this is a rehearsal. Without `options.resume` it may
    /// be empty, and only its reboots and used tssents count.
    Sender(SendOptions options, Ledger& ledger, Recorder recorder, Millis now);
    ~Sender();

    /// Throws InputError if the options would have the message run twice or go unmatched.
    void add(Message message);
    void end_of_input();
    /// A harmless command that asks whether the link answers. Throws InputError if it could not show that.
    void set_probe(Message message);

    [[nodiscard]] std::optional<ByteView> next(Millis now);
    /// Optional, before written(): the port has all of the frame, so that an answer could come from now on.
    void handed_over(Millis now);
    void written(Millis now);
    void receive(ByteView bytes, Millis now, bool datagram = false);

    /// next() gives nothing from now until port_restored(). `frame_may_have_left` is about the one in hand.
    void port_lost(Millis now, bool frame_may_have_left);
    void port_restored();
    /// The wall clock is this far ahead of the time that is given, after a suspend or a step.
    void set_clock_lead(Millis lead);
    /// Another program has added to the ledger.
    void ledger_changed();

    /// Starts nothing new; the message in hand is finished.
    void stop(Ending why);
    /// Records that the run ended in good order.
    void close(Millis now);

    /// In place of a run: passes on each job once for each time that it would go if no attempt were lost.
    void preview(const std::function<void(const Job&)>& on_attempt);

    [[nodiscard]] bool done() const;
    /// The time before which next() has nothing to give, if pacing is all that it waits for.
    [[nodiscard]] Millis paced_until() const;
    [[nodiscard]] Ending ending() const;
    [[nodiscard]] const std::deque<Job>& jobs() const;
    [[nodiscard]] const Entry* entry(const Job& job) const;
    [[nodiscard]] const Ledger& ledger() const;
    [[nodiscard]] const SendOptions& options() const;
    /// Whether any message is still to be sent or answered.
    [[nodiscard]] bool busy() const;
    /// Whether a run in the journal was one of this plan. Only with `options.resume`, after end_of_input().
    [[nodiscard]] bool owns(const Run& run) const;
    /// Whether it was repeated before the satellite turned out to need the guard.
    [[nodiscard]] bool may_have_run_twice(const Job& job) const;
    /// What the user should know of the run as a whole, however it went.
    [[nodiscard]] std::vector<std::string> warnings() const;

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace groundpipe::pass
