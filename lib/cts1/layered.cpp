#include "cts1/layered.hpp"

#include "cts1/packet.hpp"
#include "framing/csp.hpp"

namespace groundpipe::cts1 {
namespace {

bool had_downlink_header(const framing::Frame& frame) {
    const csp::Header header = csp::Header::unpack(downlink_header);
    const auto has = [&](std::string_view name, std::uint64_t value) {
        const framing::Field* field = frame.find(name);
        return field != nullptr && field->value == decltype(field->value)(value);
    };
    return has("priority", header.priority) && has("src", header.src) && has("dst", header.dst) &&
           has("dport", header.dport) && has("sport", header.sport) && has("flags", header.flags);
}

}  // namespace

std::optional<Bytes> packet_in(const framing::Frame& frame) {
    Bytes packet;
    if (had_downlink_header(frame)) {
        append_be(packet, downlink_header);
    } else if (!has_downlink_header(frame.payload)) {
        return std::nullopt;
    }
    append(packet, frame.payload);
    return packet;
}

}  // namespace groundpipe::cts1
