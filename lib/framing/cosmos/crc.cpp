// CRC item strip bad bit_offset bit_size endianness poly seed xor reflect
// In reading it covers all that stands before it. In writing it is appended, or else stored in the named item.
#include <array>

#include "dictionary/counted.hpp"
#include "dictionary/identify.hpp"
#include "dictionary/packing.hpp"
#include "dictionary/readback.hpp"
#include "framing/cosmos/protocol.hpp"

namespace groundpipe::cosmos {
namespace {

struct Parameters {
    unsigned bits = 32;
    std::uint64_t polynomial = 0;
    std::uint64_t seed = 0;
    bool invert = false;
    bool reflect = false;
};

Parameters usual_parameters(unsigned bits) {
    switch (bits) {
        case 8:
            return {8, 0xD5, 0, false, false};
        case 16:
            return {16, 0x1021, 0xFFFF, false, false};
        case 32:
            return {32, 0x04C11DB7, UINT32_MAX, true, true};
        case 64:
            return {64, 0x42F0E1EBA9EA3693, UINT64_MAX, true, true};
        default:
            throw InputError("the bit size is {}, not 8, 16, 32 or 64", bits);
    }
}

// As in COSMOS, each of the four counts only if all before it are given.
Parameters read_parameters(Arguments& arguments, unsigned bits) {
    Parameters parameters = usual_parameters(bits);
    const auto polynomial = arguments.pattern("the polynomial", bits);
    const auto seed = arguments.pattern("the seed", bits);
    const auto invert = arguments.truth("xor");
    const auto reflect = arguments.truth("reflect");
    parameters.polynomial = polynomial.value_or(parameters.polynomial);
    if (polynomial && seed) {
        parameters.seed = *seed;
    }
    if (polynomial && seed && invert) {
        parameters.invert = *invert;
        parameters.reflect = reflect.value_or(parameters.reflect);
    }
    return parameters;
}

std::uint64_t reversed(std::uint64_t value, unsigned bits) {
    std::uint64_t result = 0;
    for (unsigned bit = 0; bit < bits; ++bit) {
        result = result << 1U | ((value >> bit) & 1U);
    }
    return result;
}

// The register stands at the top of 64 bits, so one table serves every size.
class Calculator {
public:
    explicit Calculator(const Parameters& parameters) : parameters_(parameters), spare_(64 - parameters.bits) {
        for (std::uint64_t byte = 0; byte < table_.size(); ++byte) {
            std::uint64_t crc = byte << 56U;
            for (int bit = 0; bit < 8; ++bit) {
                crc = (crc << 1U) ^ ((crc >> 63U) * (parameters.polynomial << spare_));
            }
            table_[byte] = crc;
            inputs_[byte] = static_cast<std::uint8_t>(parameters.reflect ? reversed(byte, 8) : byte);
        }
    }

    [[nodiscard]] std::uint64_t of(ByteView bytes) const {
        std::uint64_t crc = parameters_.seed << spare_;
        for (const std::uint8_t byte : bytes) {
            crc = (crc << 8U) ^ table_[(crc >> 56U) ^ inputs_[byte]];
        }
        crc = (parameters_.invert ? ~crc : crc) >> spare_;
        return parameters_.reflect ? reversed(crc, parameters_.bits) : crc;
    }

private:
    Parameters parameters_;
    unsigned spare_;
    std::array<std::uint64_t, 256> table_{};
    std::array<std::uint8_t, 256> inputs_{};
};

struct Placement {
    std::optional<std::string> item;
    bool strip = false;
    /// In bytes; from the end if below zero.
    std::int64_t offset = 0;
    std::size_t size = 0;
    std::endian order = std::endian::big;
};

bool has_name_of_crc(const dictionary::Item& item) {
    const std::string name = uppered(item.name);
    return contains(name, "CRC") || contains(name, "SUM") || contains(name, "CHECK") || contains(name, "FCS");
}

class Crc final : public Protocol {
public:
    Crc(Placement placement, const Parameters& parameters, const framing::Context& context)
        : placement_(std::move(placement)),
          calculator_(parameters),
          commands_(context.commands),
          telemetry_(context.telemetry) {}

    [[nodiscard]] Cutting cutting() const override { return Cutting::none; }
    [[nodiscard]] std::size_t stripped() const override { return placement_.strip ? placement_.size : 0; }

    [[nodiscard]] std::string check(ByteView frame) const override {
        const std::optional<std::size_t> at = place_in(frame.size());
        if (!at) {
            return fmt::format("a packet of {} is too short for its CRC", count_of(frame.size(), "byte"));
        }
        const bool holds = std::ranges::equal(frame.subspan(*at, placement_.size), bytes_for(frame.first(*at)));
        return holds ? "" : "the CRC is wrong";
    }

    void open(Bytes& frame) const override {
        if (const std::optional<std::size_t> at = place_in(frame.size()); at && placement_.strip) {
            const auto start = frame.begin() + static_cast<std::ptrdiff_t>(*at);
            frame.erase(start, start + static_cast<std::ptrdiff_t>(placement_.size));
        }
    }

    void fill(Bytes& packet) const override {
        if (!placement_.item) {
            return;
        }
        const dictionary::Item& item = item_in(packet);
        const std::size_t covered = std::min<std::size_t>(offset_in(item, packet) / 8, packet.size());
        dictionary::pack(item, dictionary::Integer{calculator_.of(ByteView(packet).first(covered))}, packet);
    }

    void wrap(Bytes& data) const override {
        if (placement_.item) {
            return;
        }
        Bytes crc = bytes_for(data);
        // COSMOS appends a CRC-64 as two words, the high one first.
        if (crc.size() == 8 && placement_.order == std::endian::little) {
            std::rotate(crc.begin(), crc.begin() + 4, crc.end());
        }
        append(data, crc);
    }

    void unwrap(Bytes& data) const override {
        data.resize(data.size() - std::min(data.size(), placement_.item ? 0 : placement_.size));
    }

    void close(Bytes& packet) const override {
        const bool has_room = !placement_.strip && (packet_is_padded(packet) || defines_crc(packet));
        const std::optional<std::size_t> at = place_in(packet.size() + (has_room ? 0 : placement_.size));
        if (!at) {
            throw InputError("a packet of {} has no room for its CRC", count_of(packet.size(), "byte"));
        }
        const auto start = static_cast<std::ptrdiff_t>(*at);
        packet.insert(packet.begin() + start, has_room ? 0 : placement_.size, 0);
        std::ranges::copy(bytes_for(ByteView(packet).first(*at)), packet.begin() + start);
    }

private:
    [[nodiscard]] std::optional<std::size_t> place_in(std::size_t size) const {
        const std::int64_t at = placement_.offset + (placement_.offset < 0 ? static_cast<std::int64_t>(size) : 0);
        return at >= 0 && at + placement_.size <= size ? std::optional<std::size_t>(at) : std::nullopt;
    }

    [[nodiscard]] Bytes bytes_for(ByteView covered) const {
        Bytes bytes;
        append_le(bytes, calculator_.of(covered));
        bytes.resize(placement_.size);
        if (placement_.order == std::endian::big) {
            std::reverse(bytes.begin(), bytes.end());
        }
        return bytes;
    }

    [[nodiscard]] const dictionary::Item& item_in(ByteView packet) const {
        if (!finder_) {
            finder_.emplace(commands_ ? commands_() : std::vector<const dictionary::Packet*>{});
        }
        const std::vector<const dictionary::Packet*> found = finder_->find(packet);
        if (found.empty()) {
            throw InputError(
                "the CRC goes into the item {}, but no command of the definitions has these bytes; see --dict",
                *placement_.item);
        }
        const dictionary::Item& item = found[0]->item(*placement_.item);
        for (const dictionary::Packet* other : found) {
            const dictionary::Item& its = other->item(*placement_.item);
            if (its.bit_offset != item.bit_offset || its.order != item.order) {
                throw InputError("the bytes could be {}, which differ in their {}", names_of(found), item.name);
            }
        }
        return item;
    }

    [[nodiscard]] const dictionary::Packet* definition_of(ByteView packet) const {
        return telemetry_ ? dictionary::Identifier(telemetry_()).identify(packet).packet : nullptr;
    }

    [[nodiscard]] bool packet_is_padded(ByteView packet) const {
        const dictionary::Packet* definition = definition_of(packet);
        return definition != nullptr && packet.size() == definition->size() + placement_.size;
    }

    // A CRC that is not stripped may be an item of the packet, or follow its last.
    [[nodiscard]] bool defines_crc(ByteView packet) const {
        const dictionary::Packet* definition = definition_of(packet);
        return definition != nullptr && std::ranges::any_of(definition->items, [&](const dictionary::Item& item) {
                   return has_name_of_crc(item) || iequals(item.name, placement_.item.value_or(""));
               });
    }

    Placement placement_;
    Calculator calculator_;
    framing::Definitions commands_;
    framing::Definitions telemetry_;
    mutable std::optional<dictionary::CommandFinder> finder_;
};

}  // namespace

std::unique_ptr<Protocol> make_crc(Arguments& arguments, const framing::Context& context) {
    constexpr std::int64_t most_bits = 8 * max_packet_size;
    Placement placement{.item = arguments.text()};
    placement.strip = arguments.truth("strip").value_or(false);
    // A bad packet is refused either way.
    static_cast<void>(arguments.choice("the strategy for a bad CRC", {"ERROR", "DISCONNECT"}));
    const std::int64_t bit_offset = arguments.number("the bit offset", -most_bits, most_bits).value_or(-32);
    const auto bits = static_cast<unsigned>(arguments.number("the bit size", 8, 64).value_or(32));
    if (bit_offset % 8 != 0) {
        throw InputError("the bit offset {} is not a whole number of bytes", bit_offset);
    }
    placement.offset = bit_offset / 8;
    placement.size = bits / 8;
    placement.order = arguments.order();
    const Parameters parameters = read_parameters(arguments, bits);
    return std::make_unique<Crc>(std::move(placement), parameters, context);
}

}  // namespace groundpipe::cosmos
