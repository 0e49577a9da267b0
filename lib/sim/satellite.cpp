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
    : computer_(computer),
      options_(options),
      up_{std::mt19937_64(2 * options.seed)},
      down_{std::mt19937_64(2 * options.seed + 1)} {}

void Satellite::launch(Direction& direction, ByteView frame, Millis now) const {
    // The standard distributions differ between libraries; a seed must not.
    const auto chance = [&](double probability) {
        return static_cast<double>(direction.random() >> 11U) * 0x1p-53 < probability;
    };
    for (int copies = chance(options_.loss) ? 0 : chance(options_.duplication) ? 2 : 1; copies > 0; --copies) {
        direction.on_the_way.emplace(
            now + options_.latency + static_cast<Millis>(direction.random() % (options_.jitter + 1)),
            to_bytes(frame));
    }
}

void Satellite::uplink(ByteView bytes, Millis now) {
    if (now - std::exchange(last_input_, now) > partial_frame_patience ||
        partial_.size() > 2 * framing::max_frame_size) {
        partial_.clear();
    }
    append(partial_, bytes);
    ByteView rest = partial_;
    for (std::size_t size = 0; !rest.empty() && (size = unit_size(rest)) > 0; rest = rest.subspan(size)) {
        if (size > 1 || rest[0] != kiss::fend) {
            launch(up_, rest.first(size), now);
        }
    }
    partial_ = to_bytes(rest);
}

void Satellite::deliver(Millis due, Millis now) {
    for (auto& queue = up_.on_the_way; !queue.empty() && queue.begin()->first <= due; queue.erase(queue.begin())) {
        const Bytes& unit = queue.begin()->second;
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
        launch(down_, kiss::encode(packet), now);
    }
    Bytes arrived;
    for (auto& queue = down_.on_the_way; !queue.empty() && queue.begin()->first <= now;
         queue.erase(queue.begin())) {
        append(arrived, queue.begin()->second);
    }
    return arrived;
}

void Satellite::flush(Millis now) {
    while (!up_.on_the_way.empty()) {
        deliver(up_.on_the_way.begin()->first, now);
        computer_.flush(now);
    }
    computer_.flush(now);
}

}  // namespace groundpipe::sim
