#include "framing/unwrap.hpp"

#include "framing/csp.hpp"
#include "framing/gateway.hpp"
#include "framing/kiss.hpp"

namespace groundpipe::framing {

Unwrapper::Unwrapper() : space_server_({.keep_repeats = true}) {}

std::optional<Bytes> Unwrapper::unwrap(ByteView frame) {
    constexpr int deepest = 8;
    fragments_ = 1;
    Bytes current = to_bytes(frame);
    for (int depth = 0; depth < deepest && current.size() > csp::header_size; ++depth) {
        std::optional<Bytes> inner;
        const Sink sink{[&](const Frame& found) { inner = to_bytes(found.payload); }, [](const std::string&) {}};
        const ByteView bytes = current;
        ByteView packet = bytes.subspan(space_server::starts_packet(bytes) ? 0 : csp::header_size);
        packet = packet.first(std::min(packet.size(), space_server::packet_size));
        if (space_server::is_whole_packets(packet)) {
            space_server_.decode(packet, sink);
            if (!inner) {
                return std::nullopt;
            }
            fragments_ *=
                std::max<std::size_t>(1, (inner->size() + space_server::data_size - 1) / space_server::data_size);
            if (space_server::read_header(packet).type != space_server::passthrough) {
                return Bytes{};
            }
        } else if (bytes.front() == kiss::fend && bytes.back() == kiss::fend) {
            kiss::Layer().decode(bytes, sink);
        } else if (gateway::frame_size(bytes) == bytes.size()) {
            inner = to_bytes(bytes.subspan(gateway::header_size));
        } else {
            ax100_.decode(bytes, sink);
            if (!inner) {
                ngham_.decode(bytes, sink);
            }
        }
        if (!inner) {
            break;
        }
        current = std::move(*inner);
    }
    return current;
}

}  // namespace groundpipe::framing
