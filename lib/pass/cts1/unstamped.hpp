// A command without a tssent is answered with tssent 0, which names none. This keeps those that could have.
#pragma once

#include <vector>

#include "pass/send/confirmation.hpp"

namespace groundpipe::pass {

class Unstamped {
public:
    /// How far from its time a command may still react.
    static constexpr Millis recent = 30'000;

    void sent(const Job& job, Millis now);

    [[nodiscard]] bool any_sent() const { return any_sent_; }
    /// A success can be only a probe's, and a failure makes each command that was due a suspect.
    [[nodiscard]] std::vector<Proof> take(unsigned code, std::string_view text, Millis now) const;

private:
    struct Due {
        std::string id;
        Millis time = 0;
    };

    std::vector<Due> commands_;
    std::string probe_id_;
    bool any_sent_ = false;
};

}  // namespace groundpipe::pass
