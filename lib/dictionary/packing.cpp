#include "dictionary/packing.hpp"

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "base/text.hpp"
#include "dictionary/counted.hpp"

namespace groundpipe::dictionary {
namespace {

// A Layout of one value, at a known offset and size within the packet.
struct Place {
    std::int64_t offset;
    std::int64_t size;
    bool little;
    bool runs_backward;

    // Visits the field in runs of bits that share a byte, most significant first.
    template <typename Visit>
    void for_each_run(Visit visit) const {
        std::int64_t byte = offset / 8 + (little && !runs_backward ? size / 8 - 1 : 0);
        std::int64_t skip = offset % 8;
        for (std::int64_t left = size; left > 0; byte += little ? -1 : 1, skip = 0) {
            const std::int64_t count = std::min(left, 8 - skip);
            left -= count;
            visit(byte, static_cast<unsigned>(8 - skip - count), static_cast<unsigned>(count), left);
        }
    }
};

[[noreturn]] void too_short(std::size_t size) {
    throw InputError("a packet of {} bytes is too short to hold it", size);
}

std::int64_t start_of(const Layout& layout, std::size_t packet_size) {
    const auto bits = static_cast<std::int64_t>(8 * packet_size);
    const std::int64_t offset = layout.bit_offset + (layout.bit_offset < 0 ? bits : 0);
    if (offset < 0 || offset > bits) {
        too_short(packet_size);
    }
    return offset;
}

// The bits that the item takes up in a packet of this size.
std::int64_t extent_of(const Layout& layout, std::int64_t offset, std::size_t packet_size) {
    const std::int64_t bits = layout.array_bits.value_or(layout.bit_size);
    const std::int64_t extent = bits > 0 ? bits : static_cast<std::int64_t>(8 * packet_size) - offset + bits;
    if (extent < 0) {
        too_short(packet_size);
    }
    return extent;
}

Place locate(const Layout& layout, std::int64_t offset, std::int64_t size, std::size_t packet_size) {
    const bool little = layout.order == std::endian::little && !layout.is_bytes();
    const Place place{offset, size, little, little && layout.is_bit_field()};
    const std::int64_t bytes = (offset % 8 + size + 7) / 8;
    const std::int64_t end = offset / 8 + (place.runs_backward ? 1 : bytes);
    if (end > static_cast<std::int64_t>(packet_size) || end < bytes) {
        too_short(packet_size);
    }
    return place;
}

Value unpack_one(const Layout& layout, const Place& place, ByteView packet) {
    if (layout.is_bytes()) {
        const std::string_view content = as_text(packet.subspan(place.offset / 8, place.size / 8));
        return layout.type == Type::block ? Value(Block{std::string(content)})
                                          : std::string(content.substr(0, content.find('\0')));
    }
    std::uint64_t bits = 0;
    std::string wide(place.size > 64 ? (place.size + 7) / 8 : 0, '\0');
    place.for_each_run([&](std::int64_t byte, unsigned shift, unsigned count, std::int64_t below) {
        const unsigned run = (packet[byte] >> shift) & ((1U << count) - 1);
        bits = bits << count | run;
        for (unsigned bit = 0; bit < count && !wide.empty(); ++bit) {
            char& into = wide[wide.size() - 1 - (below + bit) / 8];
            into = static_cast<char>(into | ((run >> bit) & 1U) << ((below + bit) % 8));
        }
    });
    if (!wide.empty()) {
        return Block{wide};
    }
    if (layout.type == Type::real) {
        return place.size == 32 ? std::bit_cast<float>(static_cast<std::uint32_t>(bits))
                                : std::bit_cast<double>(bits);
    }
    // COSMOS reads a 1-bit INT as 0 or 1.
    const bool negative = layout.type == Type::signed_int && place.size > 1 && (bits >> (place.size - 1)) != 0;
    return Integer{bits} - (negative ? Integer{1} << place.size : 0);
}

Integer to_integer(const Value& value) {
    if (const auto* integer = value.as<Integer>()) {
        return *integer;
    }
    if (const auto* real = value.as<double>(); real != nullptr && std::isfinite(*real)) {
        return static_cast<Integer>(std::clamp(*real, -0x1p126, 0x1p126));
    }
    if (const auto parsed = value.bytes() != nullptr ? parse_ruby_integer(*value.bytes()) : std::nullopt) {
        return *parsed;
    }
    throw InputError("{} is not an integer", quote(to_string(value)));
}

Integer fitted(const Layout& layout, Integer value) {
    const Integer all_ones = layout.bit_size < 127 ? (Integer{1} << layout.bit_size) - 1 : largest_integer;
    const bool is_signed = layout.type == Type::signed_int;
    const Integer lowest = is_signed ? -(all_ones >> 1U) - 1 : 0;
    const Integer highest = is_signed && layout.bit_size > 1 ? all_ones >> 1U : all_ones;
    if (layout.overflow == Overflow::saturate) {
        return std::clamp(value, lowest, highest);
    }
    if (layout.overflow != Overflow::truncate &&
        (value < lowest || value > (layout.overflow == Overflow::error_allow_hex ? all_ones : highest))) {
        throw InputError("{} overflows a {}-bit {}", to_string(value), layout.bit_size, is_signed ? "INT" : "UINT");
    }
    return value;
}

Integer float_bits(const Value& value, std::int64_t size) {
    const auto number = value.bytes() != nullptr ? parse_value(*value.bytes()).number() : value.number();
    if (!number) {
        throw InputError("{} is not a number", quote(to_string(value)));
    }
    if (size == 64) {
        return std::bit_cast<std::uint64_t>(*number);
    }
    // From here on a double rounds to infinity, which a cast leaves undefined.
    const bool huge = std::abs(*number) >= 0x1p128 - 0x1p103;
    return std::bit_cast<std::uint32_t>(static_cast<float>(huge ? std::copysign(HUGE_VAL, *number) : *number));
}

std::string content_of(const Value& value) { return value.bytes() != nullptr ? *value.bytes() : to_string(value); }

void pack_one(const Layout& layout, const Place& place, const Value& value, Bytes& packet) {
    if (layout.is_bytes()) {
        std::string content = content_of(value);
        const std::size_t room = place.size / 8;
        if (content.size() > room && layout.overflow != Overflow::truncate) {
            throw InputError("{} bytes are too long for a field of {}", content.size(), room);
        }
        content.resize(room);
        std::copy(content.begin(), content.end(), packet.begin() + place.offset / 8);
        return;
    }
    const Integer bits =
        layout.type == Type::real ? float_bits(value, place.size) : fitted(layout, to_integer(value));
    if (!layout.is_bit_field()) {
        std::uint8_t* const start = &packet[place.offset / 8];
        for (std::int64_t i = 0, count = place.size / 8; i < count; ++i) {
            start[place.little ? i : count - 1 - i] =
                static_cast<std::uint8_t>(static_cast<std::uint64_t>(bits) >> (8 * i));
        }
        return;
    }
    place.for_each_run([&](std::int64_t byte, unsigned shift, unsigned count, std::int64_t below) {
        const unsigned mask = ((1U << count) - 1) << shift;
        const auto run = static_cast<unsigned>(bits >> std::min<std::int64_t>(below, 127)) << shift;
        packet[byte] = static_cast<std::uint8_t>((packet[byte] & ~mask) | (run & mask));
    });
}

// Makes the variable item at `offset` take `bits`, moving whatever follows it.
void resize(const Layout& layout, std::int64_t offset, std::int64_t bits, Bytes& packet) {
    const std::int64_t old_end = (offset + extent_of(layout, offset, packet.size()) + 7) / 8;
    const std::int64_t new_end = (offset + bits + 7) / 8;
    if (std::ssize(packet) + new_end - old_end > max_packet_size) {
        throw InputError("the packet would be over the limit of {} bytes", max_packet_size);
    }
    if (new_end < old_end) {
        packet.erase(packet.begin() + new_end, packet.begin() + old_end);
    } else {
        packet.insert(packet.begin() + old_end, new_end - old_end, 0);
    }
}

void pack_array(const Layout& layout, std::int64_t offset, const Value& value, Bytes& packet) {
    const auto* elements = value.as<Array>();
    if (elements == nullptr) {
        throw InputError("{} is not an array; write it like [1, 2, 3]", quote(to_string(value)));
    }
    const std::int64_t given = std::ssize(*elements);
    if (layout.is_variable()) {
        resize(layout, offset, given * layout.bit_size, packet);
    }
    const std::int64_t count = layout.is_variable() ? given : *layout.array_bits / layout.bit_size;
    if (given > count || (given < count && layout.is_bit_field())) {
        throw InputError("{} given for an array of {}", count_of(given, "value"), count);
    }
    if (layout.is_bit_field() && layout.order == std::endian::little && layout.bit_size > 1) {
        throw InputError("an array of little-endian bit fields has no defined layout");
    }
    const Value filler = layout.is_bytes() ? Value(std::string()) : Value(Integer{0});
    for (std::int64_t i = 0; i < count; ++i) {
        pack_one(layout, locate(layout, offset + i * layout.bit_size, layout.bit_size, packet.size()),
                 i < given ? (*elements)[i] : filler, packet);
    }
}

}  // namespace

Value unpack(const Layout& layout, ByteView packet) {
    if (layout.type == Type::derived) {
        return {};
    }
    if (layout.placing) {
        return unpack_placed(layout, packet);
    }
    const std::int64_t offset = start_of(layout, packet.size());
    const std::int64_t extent = extent_of(layout, offset, packet.size());
    if (!layout.array_bits) {
        return unpack_one(layout, locate(layout, offset, extent, packet.size()), packet);
    }
    if (extent % layout.bit_size >= 8 || extent / layout.bit_size > max_array_elements) {
        throw InputError("its {} bits are not a whole number, up to {}, of {}-bit elements", extent,
                         max_array_elements, layout.bit_size);
    }
    Array elements;
    for (std::int64_t at = offset; at + layout.bit_size <= offset + extent; at += layout.bit_size) {
        elements.push_back(unpack_one(layout, locate(layout, at, layout.bit_size, packet.size()), packet));
    }
    return elements;
}

void pack(const Layout& layout, const Value& value, Bytes& packet) {
    if (layout.type == Type::derived) {
        return;
    }
    if (layout.placing) {
        return pack_placed(layout, value, packet);
    }
    const std::int64_t offset = start_of(layout, packet.size());
    if (layout.array_bits) {
        return pack_array(layout, offset, value, packet);
    }
    std::int64_t size = layout.bit_size;
    if (layout.is_variable()) {
        size = 8 * std::ssize(content_of(value));
        resize(layout, offset, size, packet);
    }
    pack_one(layout, locate(layout, offset, size, packet.size()), value, packet);
}

}  // namespace groundpipe::dictionary
