#pragma once

#include "pass/send/ledger.hpp"
#include "pass/send/messages.hpp"

namespace groundpipe::pass {

/// The command that turns the guard on, without a tssent: the one command that does no harm by running twice.
[[nodiscard]] bool is_guard(const Message& message);

/// Decides whether sending a message again could make it run twice.
class RepeatPolicy {
public:
    /// `needs_guard` under the flight firmware, whose check for a repeated tssent is off after each boot.
    RepeatPolicy(const Ledger& ledger, bool needs_guard) : ledger_(ledger), needs_guard_(needs_guard) {}

    /// Why the message can never be repeated, or "".
    [[nodiscard]] static std::string_view lasting_objection(const Message& message);
    /// Why it cannot be repeated now, or "".
    [[nodiscard]] std::string_view objection(const Message& message, const Entry& entry) const;

    void guard_requested(Millis now);
    /// The satellite said that the guard is on, or off.
    void guard_answered(bool on) { confirmed_ = on && requested_; }
    void guard_withdrawn() { *this = {ledger_.get(), needs_guard_}; }
    /// Whether a reboot has undone the last request.
    [[nodiscard]] bool guard_lapsed() const { return requested_ && ledger_.get().rebooted_since(*requested_); }
    [[nodiscard]] bool guard_confirmed() const { return confirmed_ && !guard_lapsed(); }
    [[nodiscard]] bool needs_guard() const { return needs_guard_; }
    /// The satellite has turned out to run the flight firmware.
    void require_guard() { needs_guard_ = true; }

    static constexpr std::string_view guard_advice =
        "the guard is not confirmed, so a repeat could run twice; build the plan with tc-build --guard, or give "
        "--assume-guard if it is known to be on";

private:
    std::reference_wrapper<const Ledger> ledger_;
    bool needs_guard_;
    std::optional<Mark> requested_;
    bool confirmed_ = false;
};

}  // namespace groundpipe::pass
