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

[[nodiscard]] Fit fit_of(const Packet& packet, std::size_t size);

/// Whether the bytes have the value of this ID item.
[[nodiscard]] bool holds_id(const Item& item, ByteView bytes);

/// Finds the definition of a packet by its ID items, and among several by its length.
class Identifier {
public:
    explicit Identifier(const std::vector<const Packet*>& packets);

    [[nodiscard]] Match identify(ByteView bytes) const;

private:
    /// One byte of a packet, as an ID requires it.
    struct Pattern {
        std::size_t at = 0;
        std::uint8_t mask = 0;
        std::uint8_t value = 0;
    };

    struct Candidate {
        const Packet* packet = nullptr;
        std::size_t ids = 0;
        std::vector<Pattern> patterns;
        /// The IDs that are not integers at a fixed place.
        std::vector<const Item*> others;
    };

    static bool add_patterns(const Item& id, std::vector<Pattern>& patterns);

    std::vector<Candidate> candidates_;
};

}  // namespace groundpipe::dictionary
