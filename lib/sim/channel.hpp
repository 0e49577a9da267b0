// One direction of a lossy link.
#pragma once

#include <map>
#include <optional>
#include <random>

#include "base/bytes.hpp"
#include "base/time.hpp"

namespace groundpipe::sim {

/// What the link does to each frame, in each direction.
struct LinkOptions {
    double loss = 0;
    double duplication = 0;
    Millis latency = 0;
    /// A further delay of up to this much, which can reorder frames.
    Millis jitter = 0;
    std::uint64_t seed = 1;
};

class Channel {
public:
    enum class Way { up, down };

    Channel(const LinkOptions& options, Way way)
        : options_(options), random_(2 * options.seed + (way == Way::down ? 1 : 0)) {}

    void launch(ByteView frame, Millis now);
    /// The next frame that has arrived by then.
    [[nodiscard]] std::optional<Bytes> take(Millis due);
    /// All of them, end to end.
    [[nodiscard]] Bytes take_all(Millis due);
    [[nodiscard]] std::optional<Millis> next_arrival() const;

private:
    [[nodiscard]] bool happens(double probability);

    LinkOptions options_;
    std::mt19937_64 random_;
    std::multimap<Millis, Bytes> on_the_way_;
};

}  // namespace groundpipe::sim
