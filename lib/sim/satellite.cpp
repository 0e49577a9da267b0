#include "sim/satellite.hpp"

#include <utility>

#include "framing/kiss.hpp"

namespace groundpipe::sim {
namespace {

constexpr Millis partial_frame_patience = 1000;

bool may_start_frame(ByteView bytes) {
    const std::string_view head = as_text(bytes.first(std::min<std::size_t>(bytes.size(), 3)));
    return bytes[0] == kiss::fend || std::string_view("\xEA\x62\x7C").starts_with(head) ||
           (head.size() > 1 && std::string_view("\x62\xEA\x7C").starts_with(head));
}

// The size of the frame, or of the bare text, that starts `bytes`; 0 if it is not all there.
std::size_t unit_size(ByteView bytes) {
    if (bytes[0] == kiss::fend) {
        const std::size_t end = as_text(bytes).find(static_cast<char>(kiss::fend), 1);
        return end == std::string_view::npos ? 0 : end == 1 ? 1 : end + 1;
    }
    if (may_start_frame(bytes)) {
        return bytes.size() >= space_server::packet_size ? space_server::packet_size : 0;
    }
    std::size_t size = 1;
    while (size < bytes.size() && bytes[size - 1] != '!' && !may_start_frame(bytes.subspan(size))) {
        ++size;
    }
    return size;
}

}  // namespace

Satellite::Satellite(Computer& computer, const LinkOptions& options)
    : computer_(computer), up_(options, Channel::Way::up), down_(options, Channel::Way::down) {}

void Satellite::uplink(ByteView bytes, Millis now) {
    if (now - std::exchange(last_input_, now) > partial_frame_patience ||
        partial_.size() > 2 * framing::max_frame_size) {
        partial_.clear();
    }
    append(partial_, bytes);
    ByteView rest = partial_;
    for (std::size_t size = 0; !rest.empty() && (size = unit_size(rest)) > 0; rest = rest.subspan(size)) {
        if (size > 1 || rest[0] != kiss::fend) {
            up_.launch(rest.first(size), now);
        }
    }
    partial_ = to_bytes(rest);
}

void Satellite::deliver(Millis due, Millis now) {
    while (const std::optional<Bytes> arrived = up_.take(due)) {
        const Bytes& unit = *arrived;
        if (!may_start_frame(unit)) {
            computer_.receive_uart(unit, now);
        } else if (auto payload = unwrapper_.unwrap(unit); payload && !payload->empty()) {
            computer_.receive_radio(std::move(*payload));
        }
    }
}

Bytes Satellite::downlink(Millis now) {
    deliver(now, now);
    for (const Bytes& packet : computer_.tick(now)) {
        down_.launch(kiss::encode(packet), now);
    }
    return down_.take_all(now);
}

void Satellite::flush(Millis now) {
    while (const std::optional<Millis> due = up_.next_arrival()) {
        deliver(*due, now);
        computer_.flush(now);
    }
    computer_.flush(now);
}

}  // namespace groundpipe::sim
