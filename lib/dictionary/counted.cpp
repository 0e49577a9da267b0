#include "dictionary/counted.hpp"

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "base/text.hpp"
#include "dictionary/packing.hpp"

namespace groundpipe::dictionary {
namespace {

using Role = Placing::Role;
/// For each number of counted items, how far those move what follows them.
using Shifts = std::vector<std::int64_t>;

constexpr int longest_varint_count = 3;

std::int64_t varint_bits(int count) { return (std::int64_t{8} << count) - 2; }

Layout moved(Layout layout, std::int64_t shift) {
    layout.placing.reset();
    layout.bit_offset += layout.bit_offset >= 0 ? shift : 0;
    return layout;
}

std::int64_t bits_of(const Counted& item, const Shifts& shifts, ByteView packet) {
    const double raw = unpack(moved(item.count, shifts[item.before_count]), packet).number().value_or(NAN);
    const double count = item.scale.empty() ? raw : item.scale[0] + item.scale[1] * raw;
    if (item.is_varint) {
        return varint_bits(count >= 0 && count < longest_varint_count ? static_cast<int>(count)
                                                                      : longest_varint_count);
    }
    const double bits =
        count * static_cast<double>(item.rule.bits_per_count) + static_cast<double>(item.rule.extra_bits);
    if (bits < 0 && raw == 0) {
        return 0;
    }
    const bool is_size = bits >= 0 && bits <= 8 * max_packet_size && bits == std::floor(bits);
    if (!is_size) {
        throw InputError("{} is {}, which gives {} no possible size", item.rule.count, count, item.name);
    }
    return static_cast<std::int64_t>(bits);
}

Shifts shifts_of(const Placing& placing, ByteView packet) {
    Shifts shifts{0};
    for (std::size_t index = 0; index < placing.before; ++index) {
        const Counted& item = (*placing.all)[index];
        shifts.push_back(shifts.back() + bits_of(item, shifts, packet) - item.defined_bits);
    }
    return shifts;
}

Layout sized(Layout layout, std::int64_t bits) {
    if (layout.array_bits) {
        layout.array_bits = bits;
    } else {
        layout.bit_size = bits;
    }
    return layout;
}

// The layout of an item that is not itself counted.
Layout place(const Layout& layout, ByteView packet) {
    const Placing& placing = *layout.placing;
    const Shifts shifts = shifts_of(placing, packet);
    if (placing.role == Role::member && placing.end > bits_of((*placing.all)[placing.before], shifts, packet)) {
        throw InputError("{} is too short to hold it", (*placing.all)[placing.before].name);
    }
    return moved(layout, shifts.back());
}

int varint_count(const Layout& layout, const Value& value) {
    const double number = value.number().value_or(0);
    const double magnitude = layout.type == Type::signed_int ? 2 * std::max(number, -number - 1) : number;
    int count = 0;
    while (count < longest_varint_count && magnitude >= std::ldexp(1.0, static_cast<int>(varint_bits(count)))) {
        ++count;
    }
    return count;
}

std::int64_t content_bits(const Layout& layout, const Value& value) {
    if (!layout.array_bits) {
        return 8 * std::ssize(value.bytes() != nullptr ? *value.bytes() : to_string(value));
    }
    if (value.as<Array>() == nullptr) {
        throw InputError("{} is not an array; write it like [1, 2, 3]", quote(to_string(value)));
    }
    return layout.bit_size * std::ssize(*value.as<Array>());
}

std::int64_t count_for(const Counted& item, std::int64_t bits) {
    const std::int64_t counted = bits - item.rule.extra_bits;
    if (counted < 0 || counted % item.rule.bits_per_count != 0 || bits % 8 != 0) {
        throw InputError("no value of {} gives a size of {} bits", item.rule.count, bits);
    }
    return counted / item.rule.bits_per_count;
}

// Adds or removes bytes in front of the bit `end`.
void resize_at(std::int64_t end, std::int64_t added_bits, Bytes& packet) {
    if (end > 8 * std::ssize(packet)) {
        throw InputError("a packet of {} bytes is too short to hold it", packet.size());
    }
    if (std::ssize(packet) + added_bits / 8 > max_packet_size) {
        throw InputError("the packet would be over the limit of {} bytes", max_packet_size);
    }
    const auto at = packet.begin() + end / 8;
    if (added_bits > 0) {
        packet.insert(at, added_bits / 8, 0);
    } else {
        packet.erase(at + added_bits / 8, at);
    }
}

bool stands_before(const Item& counted, const Item& item) {
    if (item.bit_offset < 0 || item.type == Type::derived) {
        return false;
    }
    return counted.bit_offset < item.bit_offset || (counted.bit_offset == item.bit_offset && &counted < &item);
}

std::size_t count_before(const std::vector<const Item*>& counted, const Item& item) {
    return std::ranges::count_if(counted, [&](const Item* each) { return stands_before(*each, item); });
}

// A member stands where its structure does.
const Item& anchor_of(const Item& item, const Packet& packet) {
    const Item* structure = item.structure.empty() ? nullptr : packet.find(item.structure);
    return structure != nullptr ? *structure : item;
}

std::vector<double> scale_of(const Item& count, Kind kind) {
    const auto* polynomial = std::get_if<Polynomial>(&count.read_conversion);
    if (kind == Kind::telemetry && polynomial != nullptr && polynomial->coefficients.size() == 2) {
        return polynomial->coefficients;
    }
    if (count.read_conversion.index() != 0 || (kind == Kind::command && count.write_conversion.index() != 0)) {
        throw InputError("the count {} has a conversion, which is not supported", count.name);
    }
    return {};
}

Counted describe_counted(const Item& item, const Packet& packet, const std::vector<const Item*>& all) {
    const Item& count = packet.item(item.size_rule->count);
    const bool is_varint = item.is_integer() && !item.array_bits;
    if (!count.is_integer() || count.array_bits || count.size_rule || item.bit_offset < 0 ||
        !stands_before(count, item)) {
        throw InputError("the count {} must be a plain integer that stands before {}", count.name, item.name);
    }
    if (is_varint ? (item.bit_offset + item.bit_size) % 8 != 0 || item.bit_size != shortest_varint
                  : item.array_bits.value_or(item.bit_size) != 0 || item.bit_offset % 8 != 0) {
        throw InputError("{} has VARIABLE_BIT_SIZE, so it needs the size 0, and to end on a byte", item.name);
    }
    if (count.is_count && packet.kind == Kind::command) {
        throw InputError("{} is the count of more than one parameter, which is not supported", count.name);
    }
    return {item.name,
            *item.size_rule,
            moved(count, 0),
            count_before(all, anchor_of(count, packet)),
            scale_of(count, packet.kind),
            is_varint ? shortest_varint : 0,
            is_varint};
}

Placing placing_of(const Item& item, const Packet& packet, const std::vector<const Item*>& counted) {
    const Item& anchor = anchor_of(item, packet);
    Placing placing{.before = count_before(counted, anchor)};
    if (item.size_rule) {
        placing.role = Role::counted;
    } else if (anchor.size_rule && item.type != Type::derived) {
        placing.role = Role::member;
        placing.end = item.bit_offset - anchor.bit_offset + item.array_bits.value_or(item.bit_size);
    }
    return placing;
}

}  // namespace

void link_counts(Packet& packet) {
    std::vector<const Item*> counted;
    for (Item& item : packet.items) {
        item.placing.reset();
        item.is_count = false;
        if (item.size_rule) {
            counted.push_back(&item);
        }
    }
    packet.least_counted_bits = 0;
    if (counted.empty()) {
        return;
    }
    std::ranges::sort(counted, [](const Item* a, const Item* b) { return stands_before(*a, *b); });
    const auto all = std::make_shared<std::vector<Counted>>();
    for (const Item* item : counted) {
        all->push_back(describe_counted(*item, packet, counted));
        packet.items[packet.find(item->size_rule->count) - packet.items.data()].is_count = true;
        const bool has_extra = !all->back().is_varint && all->back().scale.empty();
        packet.least_counted_bits += has_extra ? std::max<std::int64_t>(item->size_rule->extra_bits, 0) : 0;
    }
    if (packet.size() > max_packet_size) {
        packet.least_counted_bits = 0;
        throw InputError("the packet is over the limit of {} bytes", max_packet_size);
    }
    packet.set_variable_size();
    for (Item& item : packet.items) {
        Placing placing = placing_of(item, packet, counted);
        placing.all = all;
        if (placing.before > 0 || placing.role != Role::moved) {
            item.placing = std::make_shared<Placing>(std::move(placing));
        }
    }
}

std::int64_t offset_in(const Layout& layout, ByteView packet) {
    const std::int64_t offset =
        layout.bit_offset + (layout.placing ? shifts_of(*layout.placing, packet).back() : 0);
    return offset + (layout.bit_offset < 0 ? 8 * std::ssize(packet) : 0);
}

Value unpack_placed(const Layout& layout, ByteView packet) {
    const Placing& placing = *layout.placing;
    if (placing.role != Role::counted) {
        return unpack(place(layout, packet), packet);
    }
    const Shifts shifts = shifts_of(placing, packet);
    const Counted& item = (*placing.all)[placing.before];
    const std::int64_t bits = bits_of(item, shifts, packet);
    if (layout.is_bytes() && bits % 8 != 0) {
        throw InputError("{} gives it {} bits, which are not whole bytes", item.rule.count, bits);
    }
    if (bits > 0) {
        return unpack(sized(moved(layout, shifts.back()), bits), packet);
    }
    if (layout.array_bits) {
        return Array{};
    }
    return layout.type == Type::block ? Value(Block{}) : Value(std::string());
}

void pack_placed(const Layout& layout, const Value& value, Bytes& packet) {
    const Placing& placing = *layout.placing;
    if (placing.role != Role::counted) {
        pack(place(layout, packet), value, packet);
        return;
    }
    const Shifts shifts = shifts_of(placing, packet);
    const Counted& item = (*placing.all)[placing.before];
    if (!item.scale.empty()) {
        throw InputError("its count {} has a conversion, so it cannot be written", item.rule.count);
    }
    const std::int64_t old_bits = bits_of(item, shifts, packet);
    const std::int64_t bits =
        item.is_varint ? varint_bits(varint_count(layout, value)) : content_bits(layout, value);
    const std::int64_t count = item.is_varint ? varint_count(layout, value) : count_for(item, bits);
    Layout count_layout = moved(item.count, shifts[item.before_count]);
    count_layout.overflow = Overflow::error;
    try {
        pack(count_layout, Integer{count}, packet);
    } catch (const InputError& fault) {
        throw InputError("its count {}: {}", item.rule.count, fault.what());
    }
    const Layout own = moved(layout, shifts.back());
    resize_at(own.bit_offset + old_bits, bits - old_bits, packet);
    if (bits > 0) {
        pack(sized(own, bits), value, packet);
    }
}

}  // namespace groundpipe::dictionary
