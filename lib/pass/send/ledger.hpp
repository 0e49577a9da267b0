// What is known of each command, as the sum of the events in the journal.
#pragma once

#include <array>
#include <deque>
#include <optional>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "base/time.hpp"
#include "pass/send/boot_history.hpp"

namespace groundpipe::pass {

/// How many tssents a satellite remembers, to drop their repeats.
inline constexpr std::size_t remembered_stamps = 750;

/// In order of how much is known; a status never goes back, except from `sent` when a new attempt starts.
enum class Status { unconfirmed, sent, scheduled, received, ok, failed };

/// In the order of the enumerators.
inline const std::vector<std::string_view> status_names{"unconfirmed", "sent", "scheduled",
                                                        "received",    "ok",   "failed"};

[[nodiscard]] inline std::string_view name_of(Status status) {
    return status_names[static_cast<std::size_t>(status)];
}

struct Event {
    enum class Kind {
        start,    ///< A run of tc-send begins.
        send,     ///< The intent to send, on disk before the first byte.
        status,   ///< Something was learnt of a command.
        beacon,   ///< The satellite's uptime, from which reboots are seen.
        reboot,   ///< A command that restarts the satellite is about to go.
        end,      ///< The run ended in good order.
        plan,     ///< Names the run's plan, or marks a run of groundpipe-pass.
        unsent,   ///< The latest attempt never left the station.
        receipt,  ///< The satellite showed that it has a scheduled command.
        aired,    ///< A scheduled command is owed no more copies.
        clash,    ///< Its tssent was taken already, so to be dropped as a repeat proves nothing.
        suspect,  ///< A failure was answered that may be this command's.
        hold,     ///< A pass folder has been marked with this failure.
        release,  ///< The operator lets the plan go on past this failure.
        uptime,   ///< A beacon from records, whose `time` is when it was made.
        failure,  ///< A failure was answered with this tssent, whichever command has it.
    };

    Kind kind = Kind::start;
    Millis time = 0;
    std::string run;
    std::string id;
    std::string command;
    std::uint64_t tssent = 0;
    std::uint64_t tsexec = 0;
    Status status = Status::unconfirmed;
    std::optional<unsigned> code;
    std::string text;
    Millis uptime = 0;
    std::string mission;
    std::string plan;
    bool simulated = false;
    /// Of a start: the run begins its plan anew, without --resume.
    bool afresh = false;
    /// Of the status `scheduled`: more copies are due, or a sign that the link carried them.
    bool owed = false;
    /// From version 1 of the journal, which does not say whether it was simulated.
    bool link_unknown = false;
};

struct Entry;

/// One run of tc-send or groundpipe-pass.
struct Run {
    /// Both are empty in version 1, and the plan also if its input never ended.
    std::string mission;
    std::string plan;
    /// Its place among the runs, by first event.
    std::size_t ordinal = 0;
    Millis started = 0;
    bool simulated = false;
    bool afresh = false;
    bool ended = false;
    std::vector<const Entry*> sent;
};

struct Entry {
    std::string id;
    std::string command;
    std::uint64_t tssent = 0;
    std::uint64_t tsexec = 0;
    /// 0 if its only attempt never left the station.
    unsigned attempts = 0;
    Status status = Status::unconfirmed;
    std::optional<unsigned> code;
    std::string text;
    Mark first_attempt;
    Millis last_attempt = 0;
    std::string last_run;
    /// How many commands with a tssent had gone before it.
    std::size_t ordinal = 0;

    const Run* first_run = nullptr;
    /// The latest different command that went before it with the same tssent.
    const Entry* rival = nullptr;
    bool simulated = false;
    /// Each is set by the event of that name.
    bool owed = false;
    bool receipt = false;
    bool clash = false;
    bool suspect = false;
    bool held = false;
    bool released = false;

    [[nodiscard]] bool answered() const { return status >= Status::ok; }
    /// Whether the satellite showed that it has, or had, the command.
    [[nodiscard]] bool arrived() const { return receipt || status >= Status::received; }
    [[nodiscard]] bool was_scheduled() const { return clamp_time(tsexec) > first_attempt.time; }
    [[nodiscard]] bool may_have_failed() const { return status == Status::failed || (suspect && !answered()); }
    [[nodiscard]] bool blocks_plan() const { return may_have_failed() && !released; }
};

/// Holds the real satellite's history and the simulator's apart. entries() lists both; the other questions are
/// about the one that the ledger was made for.
class Ledger {
public:
    Ledger() = default;
    explicit Ledger(bool simulated) : simulated_(simulated) {}

    void apply(const Event& event);
    /// Lets the restarts that were scheduled for before `now` count as reboots.
    void advance(Millis now) { now_ = now; }
    /// Makes each command new again, for a run without --resume. Reboots and used tssents stay known.
    void forget_commands();

    [[nodiscard]] bool simulated() const { return simulated_; }
    [[nodiscard]] const std::deque<Entry>& entries() const { return entries_; }
    [[nodiscard]] const std::unordered_map<std::string, Run>& runs() const { return runs_; }
    [[nodiscard]] const Entry* find(std::string_view id) const;
    /// The latest command with this tssent, of any plan.
    [[nodiscard]] const Entry* find_by_tssent(std::uint64_t tssent) const;
    /// The entries whose id is `stem`, a hyphen, and a run, the latest last.
    [[nodiscard]] std::vector<const Entry*> find_all(std::string_view stem) const;
    [[nodiscard]] const Entry* find_latest(std::string_view stem) const;

    [[nodiscard]] const BootHistory& boots() const { return boots(simulated_); }
    [[nodiscard]] const BootHistory& boots(bool simulated) const { return satellite(simulated).boots; }
    [[nodiscard]] Mark mark(Millis now) const { return boots().mark(now); }
    [[nodiscard]] bool rebooted_since(const Mark& mark) const { return boots().rebooted_since(mark, now_); }
    [[nodiscard]] bool restart_near() const { return boots().restart_near(now_); }
    /// Whether so many commands have followed that the satellite no longer remembers this one's tssent.
    [[nodiscard]] bool crowded_out(const Entry& entry) const;
    /// Whether the satellite may remember this one's tssent from a different command.
    [[nodiscard]] bool tssent_taken(const Entry& entry) const;
    [[nodiscard]] bool ended(const std::string& run) const;

private:
    /// What an attempt changed, in case it turns out never to have left.
    struct Undo {
        Status status;
        Millis last_attempt;
        std::string last_run;
    };

    struct Satellite {
        std::unordered_map<std::string_view, Entry*> by_id;
        std::unordered_map<std::string_view, std::vector<const Entry*>> by_stem;
        std::unordered_map<std::uint64_t, Entry*> by_tssent;
        std::size_t stamped = 0;
        BootHistory boots;
    };

    [[nodiscard]] const Satellite& satellite(bool simulated) const { return satellites_[simulated ? 1 : 0]; }
    Run& note_run(const Event& event, bool simulated);
    Entry& add_entry(const Event& event, const Run& run, Satellite& satellite);
    void add_attempt(const Event& event, Run& run, Satellite& satellite);
    void withdraw_attempt(Entry& entry, Run& run, Satellite& satellite);

    bool simulated_ = false;
    Millis now_ = 0;
    std::deque<Entry> entries_;
    std::unordered_map<std::string, Run> runs_;
    std::unordered_map<const Entry*, Undo> undo_;
    std::array<Satellite, 2> satellites_;
};

}  // namespace groundpipe::pass
