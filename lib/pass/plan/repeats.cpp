#include "pass/plan/repeats.hpp"

#include "base/error.hpp"

namespace groundpipe::pass {

std::optional<std::string> Repeats::take(const cts1::Command& command, std::size_t line) {
    std::optional<std::string> warning;
    if (const std::uint64_t tssent = command.tssent.value_or(0); tssent != 0) {
        const auto [place, fresh] = seen_.try_emplace(tssent, Sighting{line, taken_});
        Sighting& earlier = place->second;
        if (!fresh) {
            const auto why = why_not_dropped(earlier);
            if (!why) {
                return std::nullopt;
            }
            if (cts1::sets_guard(command) != true) {
                warning = fmt::format("this is a copy of line {}, and would run again: {}", earlier.line, *why);
            }
        }
        earlier.index = taken_;
        ++taken_;
    }
    const bool runs_on_arrival = clamp_time(command.tsexec.value_or(0)) <= now_;
    if (runs_on_arrival) {
        run(command, line);
    }
    return warning;
}

std::optional<std::string> Repeats::why_not_dropped(const Sighting& earlier) const {
    if (earlier.index < taken_at_restart_) {
        return fmt::format("the restart on line {} makes the satellite forget its tssents", restart_line_);
    }
    if (!guard_on_) {
        return "no guard is in force to drop it (see tc-build --guard)";
    }
    if (taken_ - earlier.index > cts1::remembered_tssents) {
        return fmt::format("the satellite remembers only its last {} tssents", cts1::remembered_tssents);
    }
    return std::nullopt;
}

void Repeats::run(const cts1::Command& command, std::size_t line) {
    guard_on_ = cts1::sets_guard(command).value_or(guard_on_);
    if (cts1::restarts_computer(command)) {
        guard_on_ = false;
        taken_at_restart_ = taken_;
        restart_line_ = line;
    }
}

}  // namespace groundpipe::pass
