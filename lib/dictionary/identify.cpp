#include "dictionary/identify.hpp"

#include <algorithm>
#include <tuple>

#include "base/error.hpp"
#include "dictionary/packing.hpp"

namespace groundpipe::dictionary {

Fit fit_of(const Packet& packet, std::size_t size) {
    if (size < packet.size()) {
        return packet.allow_short ? Fit::allowed : Fit::too_short;
    }
    return !packet.fixed_size() ? Fit::allowed : size == packet.size() ? Fit::exact : Fit::too_long;
}

bool holds_id(const Item& item, ByteView bytes) {
    // Most packets that are too short are known without an exception, which is slow.
    if (item.bit_offset >= 8 * std::ssize(bytes)) {
        return false;
    }
    try {
        return same(unpack(item, bytes), item.id);
    } catch (const InputError&) {
        return false;
    }
}

// Returns whether the ID can be tested byte by byte.
bool Identifier::add_patterns(const Item& id, std::vector<Pattern>& patterns) {
    constexpr std::int64_t furthest = 4096;
    if (!id.is_integer() || id.placing || id.array_bits || id.bit_offset < 0 || id.bit_offset > furthest ||
        id.bit_size > 64) {
        return false;
    }
    Layout all_ones = id;
    all_ones.type = Type::unsigned_int;
    Bytes value((id.bit_offset + id.bit_size + 7) / 8);
    Bytes mask = value;
    try {
        pack(id, id.id, value);
        pack(all_ones, (Integer{1} << id.bit_size) - 1, mask);
    } catch (const InputError&) {
        return false;
    }
    if (!holds_id(id, value)) {
        return false;
    }
    for (std::size_t at = 0; at < mask.size(); ++at) {
        if (mask[at] != 0) {
            patterns.push_back({at, mask[at], value[at]});
        }
    }
    return true;
}

Identifier::Identifier(const std::vector<const Packet*>& packets) {
    for (const Packet* packet : packets) {
        if (!packet->can_be_identified()) {
            continue;
        }
        Candidate& candidate = candidates_.emplace_back(Candidate{packet});
        for (const Item& item : packet->items) {
            if (item.id.is_null()) {
                continue;
            }
            ++candidate.ids;
            if (!add_patterns(item, candidate.patterns)) {
                candidate.others.push_back(&item);
            }
        }
    }
}

Match Identifier::identify(ByteView bytes) const {
    const auto rank = [](const Match& match) { return std::tuple(match.ids > 0, match.fit, match.ids); };
    const auto is_there = [&](const Pattern& pattern) {
        return pattern.at < bytes.size() && (bytes[pattern.at] & pattern.mask) == pattern.value;
    };
    Match best;
    for (const Candidate& candidate : candidates_) {
        if (!std::ranges::all_of(candidate.patterns, is_there)) {
            continue;
        }
        const Match match{candidate.packet, fit_of(*candidate.packet, bytes.size()), candidate.ids};
        // On a tie the later definition wins, as in COSMOS.
        if (rank(match) >= rank(best) &&
            std::ranges::all_of(candidate.others, [&](const Item* id) { return holds_id(*id, bytes); })) {
            best = match;
        }
    }
    return best;
}

}  // namespace groundpipe::dictionary
