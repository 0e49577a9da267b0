// Works out what telemetry proves about commands whose answers do not say whose they are. It credits a command
// only where no other attempt could have caused the sign, and says when the next may go for that to hold.
#pragma once

#include "missions/rulebook.hpp"
#include "pass/conditions/counter.hpp"
#include "pass/send/confirmation.hpp"

namespace groundpipe::pass {

class Witness {
public:
    Witness(const missions::Rulebook& rulebook, Millis timeout);

    /// How long after an attempt a sign of it can still come.
    [[nodiscard]] Millis settling() const { return settling_; }

    /// An attempt of this run may reach the satellite from now on. The rule must outlive the witness.
    void add_attempt(const std::string& id, const missions::Rule& rule, bool is_probe, Millis now);
    /// An attempt of an earlier run may raise counters until then, and if it is `unanswered` draw packets too.
    void add_earlier_attempt(Millis expires, bool unanswered);

    [[nodiscard]] std::vector<Proof> read(const dictionary::Packet& packet, ByteView bytes, Millis now);

    /// Whether another command's attempt, or with `probes_too` a probe, may still be answered.
    [[nodiscard]] bool awaits_other(const std::string& id, bool probes_too, Millis now) const;
    /// Whether further copies or parts of the last answer, which would meet this rule, may still be coming.
    [[nodiscard]] bool may_echo(const missions::Rule& rule, Millis quiet, Millis now) const;
    /// The first of the rule's counters that could not yet show this command's rise, or null.
    [[nodiscard]] const Counter* unclear_counter(const std::string& id, const missions::Rule& rule,
                                                 Millis now) const;

    /// The latest rise that no attempt explains, or "".
    [[nodiscard]] const std::string& stray_rise() const { return stray_rise_; }

private:
    struct Attempt {
        std::string id;
        const missions::Rule* rule = nullptr;
        Millis expires = 0;
        bool is_probe = false;
        /// Its command has had an answer, but perhaps to another attempt.
        bool is_spare = false;
    };

    struct Verdict {
        std::string id;
        Meaning meaning = Meaning::nothing;
        std::string text;
    };

    void read_counter(Counter& counter, ByteView bytes, Millis now);
    void read_packet(const dictionary::Packet& packet, ByteView bytes, Millis now);
    void blame_last_answered(std::string text, Millis now);
    void conclude(const Verdict& verdict, Millis now);
    [[nodiscard]] bool shows_failure(const Counter& counter) const;

    Millis timeout_;
    Millis settling_;
    std::vector<Counter> counters_;
    std::vector<const dictionary::Item*> failure_items_;
    std::vector<Attempt> open_;
    Millis earlier_runs_end_ = 0;
    bool any_attempt_ = false;

    /// The command that was last answered, until another attempt goes.
    std::optional<Attempt> last_answered_;
    Millis answered_at_ = 0;
    /// The last packet that answered a command, and when its like last came.
    const dictionary::Packet* answer_packet_ = nullptr;
    Bytes answer_bytes_;
    Millis answer_heard_ = 0;
    std::string stray_rise_;

    std::vector<Verdict> verdicts_;
    std::vector<Proof> proofs_;
};

}  // namespace groundpipe::pass
