#pragma once

#include <deque>
#include <optional>

#include "base/time.hpp"

namespace groundpipe::pass {

/// When the next frame may go. By default frames are 250 ms apart, and no 400 ms hold more than 255 bytes,
/// which is what the flight computer's UART buffer and radio queue can take. A given gap replaces both rules.
class Pacer {
public:
    explicit Pacer(std::optional<Millis> gap = std::nullopt) : gap_(gap) {}

    [[nodiscard]] Millis ready_at(std::size_t size) const;
    /// `time` is when the frame had left.
    void sent(std::size_t size, Millis time);

    static constexpr std::size_t window_bytes = 255;

private:
    std::optional<Millis> gap_;
    std::deque<std::pair<Millis, std::size_t>> recent_;
};

}  // namespace groundpipe::pass
