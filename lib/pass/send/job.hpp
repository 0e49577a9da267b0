// One message of a plan, and how far it has got.
#pragma once

#include "base/time.hpp"
#include "pass/send/messages.hpp"

namespace groundpipe::pass {

/// What a message is, in terms that hold for any satellite.
struct Traits {
    /// Makes the command unique, so that the satellite can drop a repeat. 0 for none.
    std::uint64_t stamp = 0;
    /// When it is to run. 0 for on arrival.
    Millis run_at = 0;
    /// Makes repeats safe, and does no harm by running twice.
    bool is_guard = false;
    bool turns_guard_on = false;
    bool turns_guard_off = false;
    bool restarts = false;
    bool starts_download = false;
    /// Acts on commands that are waiting aboard, or on the clock that they wait for.
    bool affects_schedule = false;
    bool clears_agenda = false;
    /// `run_at` as the command states it.
    std::uint64_t tsexec = 0;
    /// Does no harm by running twice.
    bool is_repeatable = false;
    /// Its answer does not say whose it is, so nothing else may be in flight with it.
    bool has_nameless_answer = false;
    bool has_no_answer = false;
};

/// The id of a probe is this and its run.
inline constexpr std::string_view probe_id_prefix = "probe-";

struct Job {
    /// queued -> ready -> sending -> listening -> ready ... -> settled, or to settled through aired.
    enum class State {
        queued,     ///< Its turn has not come.
        ready,      ///< It may go, or go again, as soon as the rules allow.
        sending,    ///< Its frames are going out.
        listening,  ///< It waits until `deadline` for the satellite to show something.
        aired,      ///< It is scheduled, its copies have gone, and the link has yet to answer after them.
        settled,    ///< This run is finished with it.
    };

    Message message;
    std::string id;
    bool duplicate = false;  ///< The same command stands earlier in the plan.
    bool overtaken = false;  ///< A later command may already have run.
    unsigned attempts = 0;   ///< In this run.
    bool went_out = false;
    bool whole_answer = false;
    Millis first_attempt = 0;
    Millis deadline = 0;
    /// Why an attempt that was due was not made.
    std::string_view withheld;

    Traits traits;
    State state = State::queued;
    std::size_t index = 0;
    /// Attempts since its turn came. The guard, and a scheduled command after an outage, get another turn.
    unsigned tries = 0;
    Millis last_attempt = 0;
    /// An earlier run had finished with it.
    bool skipped = false;
};

}  // namespace groundpipe::pass
