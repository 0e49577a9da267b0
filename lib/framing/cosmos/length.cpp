// LENGTH bit_offset bit_size value_offset bytes_per_count endianness discard sync max fill
// A frame has field * bytes_per_count + value_offset bytes, counted from before the discard.
#include "dictionary/packing.hpp"
#include "framing/cosmos/protocol.hpp"

namespace groundpipe::cosmos {
namespace {

using dictionary::Integer;

struct Rule {
    dictionary::Layout field;
    std::int64_t value_offset = 0;
    std::int64_t bytes_per_count = 1;
    std::optional<std::int64_t> largest;
    bool is_space_packet = false;
};

std::size_t bytes_through(const dictionary::Layout& field) { return (field.bit_offset + field.bit_size + 7) / 8; }

class Length final : public Protocol {
public:
    Length(const Rule& rule, Opening opening) : Protocol(std::move(opening)), rule_(rule) {}

    [[nodiscard]] Cutting cutting() const override { return Cutting::length; }
    [[nodiscard]] bool is_choosy() const override { return rule_.is_space_packet; }

    [[nodiscard]] Extent measure(ByteView bytes) const override {
        if (rule_.is_space_packet && bytes[0] >> 5U != 0) {
            return faulty("a space packet's version is 0");
        }
        if (bytes.size() < bytes_through(rule_.field)) {
            return {};
        }
        const Integer value = *dictionary::unpack(rule_.field, bytes).as<Integer>();
        const Integer size = value * rule_.bytes_per_count + rule_.value_offset;
        if (rule_.largest && value > *rule_.largest) {
            return faulty(fmt::format("the length field holds {}, over the maximum of {}", value, *rule_.largest));
        }
        if (size < Integer{bytes_through(rule_.field)}) {
            return faulty(fmt::format("the length field holds {}, which ends the packet before that field", value));
        }
        if (size > Integer{max_packet_size}) {
            return faulty(
                fmt::format("the length field gives {} bytes, over the limit of {}", size, max_packet_size));
        }
        return {Extent::State::known, static_cast<std::size_t>(size)};
    }

    void fill(Bytes& packet) const override {
        if (opening().fill && is_in_packet()) {
            dictionary::Layout field = rule_.field;
            field.bit_offset -= discarded_bits();
            write(field, filled_value(packet.size() + opening().discard), packet);
        }
        Protocol::fill(packet);
    }

    void wrap(Bytes& data) const override {
        Protocol::wrap(data);
        if (opening().fill && !is_in_packet()) {
            write(rule_.field, filled_value(data.size()), data);
        }
    }

    void close(Bytes& packet) const override {
        Protocol::close(packet);
        write(rule_.field, (std::ssize(packet) - rule_.value_offset) / rule_.bytes_per_count, packet);
    }

private:
    static Extent faulty(std::string fault) { return {Extent::State::faulty, 0, std::move(fault)}; }

    [[nodiscard]] std::int64_t discarded_bits() const { return 8 * static_cast<std::int64_t>(opening().discard); }
    [[nodiscard]] bool is_in_packet() const { return rule_.field.bit_offset >= discarded_bits(); }

    // As in COSMOS, where it is not the inverse of reading if there is both an offset and a count of several bytes.
    [[nodiscard]] std::int64_t filled_value(std::size_t size) const {
        return static_cast<std::int64_t>(size) / rule_.bytes_per_count - rule_.value_offset;
    }

    void write(const dictionary::Layout& field, std::int64_t value, Bytes& data) const {
        if (data.size() < bytes_through(field)) {
            throw InputError("a packet of {} has no room for the length field", count_of(data.size(), "byte"));
        }
        if (rule_.largest && value > *rule_.largest) {
            throw InputError("the length would be {}, over the maximum of {}", value, *rule_.largest);
        }
        if (value < 0 || Integer{value} >> field.bit_size != 0) {
            throw InputError("the length would be {}, which a field of {} bits cannot hold", value, field.bit_size);
        }
        dictionary::pack(field, Integer{value}, data);
    }

    Rule rule_;
};

}  // namespace

std::unique_ptr<Protocol> make_length(Arguments& arguments, const framing::Context& /*context*/) {
    constexpr auto most = static_cast<std::int64_t>(max_packet_size);
    Rule rule;
    rule.field.bit_offset = arguments.number("the bit offset", 0, most).value_or(0);
    rule.field.bit_size = arguments.number("the bit size", 1, 64).value_or(16);
    rule.value_offset = arguments.number("the value offset", -most, most).value_or(0);
    rule.bytes_per_count = arguments.number("bytes per count", 1, most).value_or(1);
    rule.field.order = arguments.order();
    Opening opening = read_opening(arguments);
    rule.largest = arguments.number("the maximum length", 0, INT64_MAX);
    opening.fill = arguments.truth("fill").value_or(false);
    // A packet refuses a layout that is impossible.
    dictionary::Item item{rule.field};
    item.name = "the length field";
    dictionary::Packet().define(std::move(item));
    return std::make_unique<Length>(rule, std::move(opening));
}

std::unique_ptr<Protocol> make_space_packets() {
    const Rule rule{.field = {.bit_offset = 32, .bit_size = 16}, .value_offset = 7, .is_space_packet = true};
    return std::make_unique<Length>(rule, Opening{});
}

}  // namespace groundpipe::cosmos
