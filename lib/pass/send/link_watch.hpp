// Whether the satellite is answering.
#pragma once

#include <optional>

#include "pass/send/silence.hpp"

namespace groundpipe::pass {

class LinkWatch {
public:
    enum class State {
        untried,    ///< Nothing that draws an answer has been waited for.
        answering,  ///< The latest evidence is an answer.
        in_doubt,   ///< The latest evidence is silence, or a lost port.
    };

    void heard(Millis now) { last_heard_ = now; }
    void beacon(Millis now) { last_beacon_ = now; }
    void answered(Millis now);
    void uplink_heard(Millis time) { silence_.uplink_heard(time); }

    /// Nothing has answered an attempt that went at `sent`.
    void attempt_unanswered(Millis sent, Millis now);
    void probe_unanswered();
    void command_unanswered(unsigned attempts, Millis first_attempt);
    /// Asks for a fresh answer, though nothing has gone wrong.
    void doubt(Millis now);
    void port_lost(Millis now);

    [[nodiscard]] State state() const { return state_; }
    [[nodiscard]] bool ever_answered() const { return last_answer_.has_value(); }
    [[nodiscard]] Millis last_answer() const { return last_answer_.value_or(0); }
    [[nodiscard]] Millis in_doubt_since() const { return in_doubt_since_; }
    [[nodiscard]] unsigned missed_probes() const { return missed_probes_; }
    [[nodiscard]] unsigned silent_commands() const { return silent_commands_; }
    /// Whether the present doubt is more than loss explains.
    [[nodiscard]] bool is_down() const;
    [[nodiscard]] bool is_dead() const { return silence_.link_is_dead(); }
    /// Whether nothing at all has been heard since the latest attempt that met silence.
    [[nodiscard]] bool is_silent() const { return last_heard_ < last_silent_attempt_; }
    /// Whether commands met silence and nothing at all has been heard since.
    [[nodiscard]] bool seems_absent() const;

    /// Whether, since `time`, the link has been away for long enough to hide a reboot.
    [[nodiscard]] bool was_long_away_since(Millis time) const { return back_from_long_silence_ > time; }
    /// Whether a beacon has come lately, and since any such silence.
    [[nodiscard]] bool has_fresh_beacon(Millis now) const;

private:
    State state_ = State::untried;
    Silence silence_;
    std::optional<Millis> last_answer_;
    std::optional<Millis> last_beacon_;
    Millis last_heard_ = 0;
    Millis last_silent_attempt_ = 0;
    Millis in_doubt_since_ = 0;
    Millis back_from_long_silence_ = 0;
    unsigned missed_probes_ = 0;
    unsigned silent_commands_ = 0;
    bool port_was_lost_ = false;
};

}  // namespace groundpipe::pass
