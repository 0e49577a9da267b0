#pragma once

#include "base/time.hpp"

namespace groundpipe::pass {

/// Tells a dead link from a lossy one. With radio logs off, one lost response makes a command silent however
/// often it is retried, so a few silent commands in a row prove little.
class Silence {
public:
    void command_unanswered(unsigned attempts, Millis first_attempt) {
        since_ = commands_ == 0 ? first_attempt : since_;
        ++commands_;
        attempts_ += attempts;
    }

    /// The satellite showed that it had heard a command at or after `time`.
    void uplink_heard(Millis time) {
        if (commands_ == 0 || time >= since_) {
            commands_ = attempts_ = 0;
        }
    }

    void answer_heard() {
        ever_answered_ = true;
        commands_ = attempts_ = 0;
    }

    [[nodiscard]] bool link_is_dead() const { return commands_ >= (ever_answered_ ? 6U : 4U) && attempts_ >= 8; }

private:
    unsigned commands_ = 0;
    unsigned attempts_ = 0;
    Millis since_ = 0;
    bool ever_answered_ = false;
};

}  // namespace groundpipe::pass
