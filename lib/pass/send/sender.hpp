#pragma once

#include <array>

#include "pass/send/pacer.hpp"
#include "pass/send/repeat_policy.hpp"
#include "pass/send/silence.hpp"
#include "pass/send/watcher.hpp"

namespace groundpipe::pass {

enum class StopOn { failed, unconfirmed, never };

struct SendOptions {
    std::string run;  ///< Names this run in the journal.
    bool needs_guard = false;
    bool assume_guard = false;
    /// Whether --repeat may repeat bytes that hold no CTS1 command, of which nothing is known.
    bool repeat_unknown = true;
    std::optional<Millis> gap;
    unsigned repeat = 1;
    Millis listen = 0;
    std::optional<Millis> until;
    bool await = false;
    Millis timeout = 3000;
    unsigned retries = 4;
    unsigned window = 1;
    StopOn stop_on = StopOn::failed;
    bool resume = false;
};

/// One message of the plan, and how far it has got.
struct Job {
    Message message;
    std::string id;
    bool duplicate = false;  ///< The same command stands earlier in the plan.
    bool overtaken = false;  ///< A later command may already have run.
    unsigned attempts = 0;   ///< In this run.
    bool went_out = false;
    bool whole_answer = false;
    Millis first_attempt = 0;
    Millis deadline = 0;
    /// Why a repeat that was due was not sent.
    std::string_view withheld;
};

/// The send loop, as a state machine that is given the time. The caller writes each frame that next() returns,
/// then calls written(), and passes on all that the port receives.
class Sender {
public:
    /// Makes an event durable, or throws.
    using Recorder = std::function<void(const Event&)>;

    enum class Ending { none, signal, loss_of_signal, dead_link, failed_command, unconfirmed_command, fault };

    /// With `options.resume`, the ledger holds the journal so far; otherwise it is empty.
    Sender(SendOptions options, Ledger& ledger, Recorder recorder, Millis now);

    /// Throws InputError if the options would have the message run twice or go unmatched.
    void add(Message message);
    void end_of_input();

    [[nodiscard]] std::optional<ByteView> next(Millis now);
    void written(Millis now);
    void receive(ByteView bytes, Millis now, bool datagram = false);

    /// Starts nothing new; the message in hand is finished.
    void stop(Ending why);
    /// Records that the run ended in good order.
    void close(Millis now);

    [[nodiscard]] bool done() const { return done_; }
    /// The time before which next() has nothing to give, if pacing is all that it waits for.
    [[nodiscard]] Millis paced_until() const { return paced_until_; }
    [[nodiscard]] Ending ending() const { return ending_; }
    [[nodiscard]] const std::deque<Job>& jobs() const { return jobs_; }
    [[nodiscard]] const Entry* entry(const Job& job) const { return ledger_.find(job.id); }
    [[nodiscard]] const SendOptions& options() const { return options_; }
    /// Whether any message is still to be sent or answered.
    [[nodiscard]] bool busy() const {
        return !in_flight_.empty() || (ending_ == Ending::none && position_ < jobs_.size());
    }

private:
    void check(const Message& message);
    void record(Event event);
    void set_status(const Job& job, Status status, std::optional<unsigned> code = {}, std::string_view text = "");

    [[nodiscard]] bool awaits(const Job& job) const;
    [[nodiscard]] bool is_scheduled(const Job& job) const;
    [[nodiscard]] bool goes_alone(const Job& job) const;
    [[nodiscard]] std::string_view objection(const Job& job) const;
    [[nodiscard]] bool wants_repeat(Job& job);
    void admit();
    [[nodiscard]] bool skips(const Job& job) const;
    void settle(Job& job);
    [[nodiscard]] Job* choose();
    [[nodiscard]] bool fits_in_pass(const Job& job) const;
    void begin(Job& job);
    void check_done();

    void on_response(const cts1::Response& response);
    void on_named_response(const cts1::Response& response);
    void answer(Job& job, const cts1::Response& response);
    void on_repeat_dropped();
    void on_beacon(const cts1::Beacon& beacon);

    SendOptions options_;
    Ledger& ledger_;
    Recorder recorder_;
    RepeatPolicy policy_;
    Pacer pacer_;
    Watcher watcher_;
    Millis now_;

    std::deque<Job> jobs_;
    std::unordered_map<std::uint64_t, Job*> by_tssent_;
    std::string chain_;  ///< A hash of the plan so far, which names messages that have no tssent.
    bool plan_has_guard_ = false;
    bool input_ended_ = false;
    std::size_t position_ = 0;

    std::vector<Job*> in_flight_;
    Job* in_hand_ = nullptr;
    std::size_t frame_ = 0;
    Job* guard_ = nullptr;
    Millis paced_until_ = 0;
    Millis download_until_ = 0;
    std::optional<Millis> idle_since_;

    /// The last two different commands sent with a tssent, the latest first, and when.
    std::array<std::pair<const Job*, Millis>, 2> last_stamped_{};
    std::optional<Millis> round_trip_;
    struct NamedAnswer {
        std::string command;
        unsigned code;
        std::string text;
    };
    std::vector<NamedAnswer> named_answers_;
    Silence silence_;

    Ending ending_ = Ending::none;
    bool done_ = false;
};

}  // namespace groundpipe::pass
