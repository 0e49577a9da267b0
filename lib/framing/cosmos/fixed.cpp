// FIXED min_id_size discard sync telemetry fill unknown_raise
// A packet is known by its IDs, and has the length of its definition.
#include "dictionary/identify.hpp"
#include "framing/cosmos/protocol.hpp"

namespace groundpipe::cosmos {
namespace {

class Fixed final : public Protocol {
public:
    Fixed(Opening opening, std::size_t id_size, const std::vector<const dictionary::Packet*>& packets, bool strict)
        : Protocol(std::move(opening)), id_size_(id_size), identifier_(packets), strict_(strict) {}

    [[nodiscard]] Cutting cutting() const override { return Cutting::definition; }

    [[nodiscard]] Extent measure(ByteView bytes) const override {
        if (bytes.size() < std::max(id_size_, opening().discard + 1)) {
            return {};
        }
        const dictionary::Match match = identifier_.identify(bytes.subspan(opening().discard));
        if (match.packet != nullptr && match.packet->size() > 0) {
            return {Extent::State::known, opening().discard + match.packet->size()};
        }
        return {strict_ ? Extent::State::faulty : Extent::State::unknown, 0, "no definition has these IDs"};
    }

private:
    std::size_t id_size_;
    dictionary::Identifier identifier_;
    bool strict_;
};

}  // namespace

std::unique_ptr<Protocol> make_fixed(Arguments& arguments, const framing::Context& context) {
    const auto id_size = arguments.number("the size of the IDs", 0, framing::max_frame_size);
    if (!id_size) {
        throw InputError("it needs the count of bytes that hold a packet's IDs");
    }
    Opening opening = read_opening(arguments);
    const bool reads_telemetry = arguments.truth("telemetry").value_or(true);
    opening.fill = arguments.truth("fill").value_or(false);
    const bool strict = arguments.truth("unknown_raise").value_or(false);
    const framing::Definitions& definitions = reads_telemetry ? context.telemetry : context.commands;
    const auto packets = definitions ? definitions() : std::vector<const dictionary::Packet*>{};
    return std::make_unique<Fixed>(std::move(opening), *id_size, packets, strict);
}

}  // namespace groundpipe::cosmos
