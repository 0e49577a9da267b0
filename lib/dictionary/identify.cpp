#include "dictionary/identify.hpp"

#include <algorithm>
#include <tuple>

#include "base/error.hpp"
#include "dictionary/packing.hpp"

namespace groundpipe::dictionary {
namespace {

bool holds_id(const Item& item, ByteView bytes) {
    try {
        return same(unpack(item, bytes), item.id);
    } catch (const InputError&) {
        return false;
    }
}

Fit fit_of(const Packet& packet, std::size_t size) {
    if (size < packet.size()) {
        return packet.allow_short ? Fit::allowed : Fit::too_short;
    }
    return !packet.fixed_size() ? Fit::allowed : size == packet.size() ? Fit::exact : Fit::too_long;
}

}  // namespace

Identifier::Identifier(const std::vector<const Packet*>& packets) {
    for (const Packet* packet : packets) {
        auto& ids = candidates_.emplace_back(packet, std::vector<const Item*>{}).second;
        for (const Item& item : packet->items) {
            if (!item.id.is_null()) {
                ids.push_back(&item);
            }
        }
    }
}

Match Identifier::identify(ByteView bytes) const {
    const auto rank = [](const Match& match) { return std::tuple(match.ids > 0, match.fit, match.ids); };
    Match best;
    for (const auto& [packet, ids] : candidates_) {
        const Match match{packet, fit_of(*packet, bytes.size()), ids.size()};
        // On a tie the later definition wins, as in COSMOS.
        if (rank(match) >= rank(best) &&
            std::all_of(ids.begin(), ids.end(), [&](const Item* id) { return holds_id(*id, bytes); })) {
            best = match;
        }
    }
    return best;
}

}  // namespace groundpipe::dictionary
