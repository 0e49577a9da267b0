// What the protocols share, which is all of BURST.
#include "framing/cosmos/protocol.hpp"

namespace groundpipe::cosmos {
namespace {

class Burst final : public Protocol {
public:
    using Protocol::Protocol;
    [[nodiscard]] Cutting cutting() const override { return Cutting::burst; }
};

void drop_front(Bytes& data, std::size_t count) {
    if (data.size() < count) {
        throw InputError("{} are fewer than the {} to discard", count_of(data.size(), "byte"), count);
    }
    data.erase(data.begin(), data.begin() + static_cast<std::ptrdiff_t>(count));
}

}  // namespace

Extent Protocol::measure(ByteView bytes) const { return {Extent::State::known, bytes.size()}; }

void Protocol::open(Bytes& frame) const { drop_front(frame, opening_.discard); }

void Protocol::write_sync(Bytes& data) const {
    if (data.size() < opening_.sync.size()) {
        throw InputError("a packet of {} has no room for the sync pattern", count_of(data.size(), "byte"));
    }
    std::copy(opening_.sync.begin(), opening_.sync.end(), data.begin());
}

void Protocol::fill(Bytes& packet) const {
    if (opening_.fill && opening_.discard == 0) {
        write_sync(packet);
    }
}

void Protocol::wrap(Bytes& data) const {
    if (opening_.fill && opening_.discard > 0) {
        Protocol::close(data);
    }
}

void Protocol::unwrap(Bytes& data) const { drop_front(data, opening_.fill ? opening_.discard : 0); }

void Protocol::close(Bytes& packet) const {
    packet.insert(packet.begin(), opening_.discard, 0);
    write_sync(packet);
}

Opening read_opening(Arguments& arguments) {
    Opening opening;
    opening.discard = arguments.number("the count of bytes to discard", 0, framing::max_frame_size).value_or(0);
    opening.sync = arguments.hex("the sync pattern");
    return opening;
}

std::unique_ptr<Protocol> make_burst(Arguments& arguments, const framing::Context& /*context*/) {
    Opening opening = read_opening(arguments);
    opening.fill = arguments.truth("fill").value_or(false);
    return std::make_unique<Burst>(std::move(opening));
}

}  // namespace groundpipe::cosmos
