#include "pass/send/repeat_policy.hpp"

namespace groundpipe::pass {

bool is_guard(const Message& message) {
    return message.command && message.tssent() == 0 && message.command->tsexec.value_or(0) == 0 &&
           cts1::sets_guard(*message.command) == true;
}

std::string_view RepeatPolicy::lasting_objection(const Message& message) {
    if (is_guard(message)) {
        return "";
    }
    if (message.tssent() == 0) {
        return "it has no tssent, so a repeat would run twice";
    }
    if (cts1::restarts_computer(*message.command)) {
        return "it restarts the computer, which then forgets its tssent, so a repeat could run twice";
    }
    return cts1::sets_guard(*message.command) == false ? "it turns the guard off, so a repeat could run twice" : "";
}

std::string_view RepeatPolicy::objection(const Message& message, const Entry& entry) const {
    if (const std::string_view lasting = lasting_objection(message); !lasting.empty() || is_guard(message)) {
        return lasting;
    }
    if (ledger_.get().rebooted_since(entry.first_attempt)) {
        return "the satellite has rebooted, which clears its tssents and the guard (tc-build --guard), so a repeat "
               "could run twice";
    }
    if (ledger_.get().restart_near()) {
        return "a reboot is scheduled for about now, so a repeat could run twice";
    }
    if (ledger_.get().crowded_out(entry)) {
        return "750 commands have followed it and the satellite has forgotten its tssent, so a repeat could run "
               "twice";
    }
    return needs_guard_ && !guard_confirmed() ? guard_advice : "";
}

void RepeatPolicy::guard_requested(Millis now) {
    if (!requested_ || guard_lapsed()) {
        requested_ = ledger_.get().mark(now);
        confirmed_ = false;
    }
}

}  // namespace groundpipe::pass
