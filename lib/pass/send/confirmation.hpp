// All that the sender asks about a satellite: what a message is, whether it may be repeated now, and what the
// downlink proves.
#pragma once

#include <vector>

#include "pass/send/job.hpp"
#include "pass/send/ledger.hpp"

namespace groundpipe::pass {

struct Proof {
    enum class Kind {
        heard,          ///< Something came from the satellite.
        link_answer,    ///< It reacted to something that this run sent.
        uplink_heard,   ///< It last heard a command `span` ago.
        beacon,         ///< It has been up for `span`.
        answer,         ///< Command `id` ran, with `code` and `text`.
        arrival,        ///< It has command `id`.
        clash,          ///< It dropped the first attempt of command `id`.
        suspicion,      ///< A command failed, and it may be `id`.
        other_failure,  ///< The command with `stamp` failed, and is not one that this run can credit.
        download,       ///< A piece of a file came.
        download_end,
    };

    Kind kind = Kind::heard;
    std::string id;
    unsigned code = 0;
    std::string text;
    /// Whether no more of the answer is to come.
    bool whole = true;
    Millis span = 0;
    std::uint64_t stamp = 0;
    /// A failure that was shown after a sign of success.
    bool overrides = false;
};

/// The defaults are those of a satellite that has no guard, and that does not notice a repeat.
class Confirmation {
public:
    enum class Guard { unconfirmed, confirmed, lapsed };
    enum class Readiness {
        ready,
        not_yet,
        needs_word,  ///< Not until the satellite has said something.
        never,
    };

    virtual ~Confirmation() = default;

    [[nodiscard]] virtual Traits describe(const Message& message) const = 0;
    /// Throws InputError unless the message may be sent any number of times, and draws an answer.
    virtual void check_probe(const Message& message) const = 0;
    /// Takes note of the plan's next message. Throws InputError if the options would have it run twice or go
    /// unmatched.
    virtual void enrol(const Job& job) = 0;
    /// An earlier run sent part of this plan.
    virtual void recall(const Run& earlier) = 0;

    /// The mission for the journal, which may turn out to be another than was given, and a warning if so.
    [[nodiscard]] virtual std::string mission() const = 0;
    [[nodiscard]] virtual std::optional<std::string> warning(bool any_withheld) const = 0;
    /// Whether a repeat of it has turned out to have been unsafe.
    [[nodiscard]] virtual bool may_have_run_twice(const Job& /*job*/) const { return false; }

    [[nodiscard]] virtual bool can_ever_repeat(const Job& job) const = 0;
    /// Why sending it again now could make it run twice, or "".
    [[nodiscard]] virtual std::string_view objection(const Job& job, const Entry& entry) const = 0;
    [[nodiscard]] virtual bool needs_guard() const { return false; }
    [[nodiscard]] virtual Guard guard() const { return Guard::unconfirmed; }
    /// Takes the guard to be on from now.
    virtual void assume_guard() {}
    [[nodiscard]] virtual bool always_has_beacons() const { return false; }

    /// Whether the satellite is known to react to a repeat of a command that it already has.
    [[nodiscard]] virtual bool reacts_to_repeats() const { return false; }
    /// Whether such a reaction is still worth waiting for.
    [[nodiscard]] virtual bool may_react_to_repeats() const { return false; }
    /// From when a reaction to a repeat of this job could not be taken for another's.
    [[nodiscard]] virtual Millis clear_at(const Job& /*job*/) const { return 0; }

    /// Whether the answer to this job, if it went now, could be told from all else.
    [[nodiscard]] virtual Readiness readiness(const Job& /*job*/) { return Readiness::ready; }
    /// Whether a probe's answer could not be taken for a command's.
    [[nodiscard]] virtual bool may_probe() const { return true; }

    /// An attempt is in the journal and about to go; then it may reach the satellite, which can be said twice; then
    /// it has gone, or it never left.
    virtual void sending(const Job& job) = 0;
    virtual void leaving(const Job& /*job*/) {}
    virtual void sent(const Job& /*job*/) {}
    virtual void withdrawn(const Job& /*job*/) {}

    /// `datagram` says that the bytes came as one.
    [[nodiscard]] virtual std::vector<Proof> receive(ByteView bytes, bool datagram) = 0;
    /// The port has been quiet for so long that no frame is under way.
    [[nodiscard]] virtual std::vector<Proof> idle() = 0;
};

}  // namespace groundpipe::pass
