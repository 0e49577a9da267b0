// How long the satellite's reactions take to come back.
#pragma once

#include <algorithm>
#include <optional>

#include "base/time.hpp"

namespace groundpipe::pass {

class RoundTrip {
public:
    explicit RoundTrip(Millis timeout) : timeout_(timeout) {}

    void measured(Millis delay) { slowest_ = std::max(slowest_.value_or(0), delay); }

    /// Within this a reaction is expected.
    [[nodiscard]] Millis usual() const {
        const Millis estimate = slowest_ ? std::max(2 * *slowest_, shortest_estimate) : first_estimate;
        return std::min(estimate, timeout_);
    }
    /// After this, none can come any more.
    [[nodiscard]] Millis longest() const { return std::max(timeout_, 2 * slowest_.value_or(0)); }

private:
    static constexpr Millis first_estimate = 3000;
    static constexpr Millis shortest_estimate = 100;

    Millis timeout_;
    std::optional<Millis> slowest_;
};

}  // namespace groundpipe::pass
