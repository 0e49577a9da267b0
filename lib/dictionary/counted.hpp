// VARIABLE_BIT_SIZE: items whose size is a count in the packet, and the items that they move.
// Every function throws InputError.
#pragma once

#include "base/bytes.hpp"
#include "dictionary/model.hpp"

namespace groundpipe::dictionary {

/// An integer of variable size has this many bits when its count is 0, and this many at most.
inline constexpr std::int64_t shortest_varint = 6;
inline constexpr std::int64_t longest_varint = 62;

struct Counted {
    std::string name;
    SizeRule rule;
    Layout count;
    /// How many counted items stand before the count.
    std::size_t before_count = 0;
    /// The count's read conversion.
    std::vector<double> scale;
    /// Its size in the offsets of the definition.
    std::int64_t defined_bits = 0;
    bool is_varint = false;
};

struct Placing {
    enum class Role { moved, counted, member };

    /// In the order of the packet.
    std::shared_ptr<const std::vector<Counted>> all;
    /// How many stand before this item. Unless it is only moved, the next is the item or its structure.
    std::size_t before = 0;
    Role role = Role::moved;
    /// Of a member: where it ends in its structure.
    std::int64_t end = 0;
};

/// Gives each item its `placing`, once the packet is defined.
void link_counts(Packet& packet);

/// Where the item starts in this packet.
[[nodiscard]] std::int64_t offset_in(const Layout& layout, ByteView packet);

/// As unpack and pack, for an item that has a `placing`. Packing a counted item sets its count.
[[nodiscard]] Value unpack_placed(const Layout& layout, ByteView packet);
void pack_placed(const Layout& layout, const Value& value, Bytes& packet);

}  // namespace groundpipe::dictionary
