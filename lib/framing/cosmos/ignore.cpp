// IgnorePacket target packet
// That packet is neither sent nor passed on.
#include "dictionary/identify.hpp"
#include "framing/cosmos/protocol.hpp"

namespace groundpipe::cosmos {
namespace {

class Ignore final : public Protocol {
public:
    Ignore(std::string name, framing::Context context) : name_(std::move(name)), context_(std::move(context)) {}

    [[nodiscard]] Cutting cutting() const override { return Cutting::none; }
    [[nodiscard]] bool only_sees_packets() const override { return true; }

    void pass_on(const framing::Frame& frame, const framing::Sink& sink) const override {
        if (!is_it(frame.payload, context_.telemetry, telemetry_)) {
            sink.accept(frame);
        }
    }

    void fill(Bytes& packet) const override {
        if (is_it(packet, context_.commands, commands_)) {
            throw InputError("the protocol IgnorePacket drops {}", name_);
        }
    }

private:
    [[nodiscard]] bool is_it(ByteView bytes, const framing::Definitions& definitions,
                             std::optional<dictionary::Identifier>& identifier) const {
        if (!identifier) {
            identifier.emplace(definitions ? definitions() : std::vector<const dictionary::Packet*>{});
        }
        const dictionary::Packet* packet = identifier->identify(bytes).packet;
        return packet != nullptr && iequals(packet->full_name(), name_);
    }

    std::string name_;
    framing::Context context_;
    mutable std::optional<dictionary::Identifier> telemetry_;
    mutable std::optional<dictionary::Identifier> commands_;
};

}  // namespace

std::unique_ptr<Protocol> make_ignore(Arguments& arguments, const framing::Context& context) {
    const std::optional<std::string> target = arguments.text();
    const std::optional<std::string> packet = arguments.text();
    if (!target || !packet) {
        throw InputError("it needs a target and a packet");
    }
    return std::make_unique<Ignore>(*target + " " + *packet, context);
}

}  // namespace groundpipe::cosmos
