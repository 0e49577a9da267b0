#pragma once

#include "base/bytes.hpp"
#include "dictionary/model.hpp"

namespace groundpipe::dictionary {

/// How well a packet's length agrees with a definition, worst first.
enum class Fit { none, too_short, too_long, allowed, exact };

struct Match {
    const Packet* packet = nullptr;
    Fit fit = Fit::none;
    /// How many ID items agree. A definition without any takes whatever no other does.
    std::size_t ids = 0;

    [[nodiscard]] bool convincing() const { return ids > 0 && fit >= Fit::allowed; }
};

/// Finds the definition of a packet by its ID items, and among several by its length.
class Identifier {
public:
    explicit Identifier(const std::vector<const Packet*>& packets);

    [[nodiscard]] Match identify(ByteView bytes) const;

private:
    std::vector<std::pair<const Packet*, std::vector<const Item*>>> candidates_;
};

}  // namespace groundpipe::dictionary
