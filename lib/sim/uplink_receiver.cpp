#include "sim/uplink_receiver.hpp"

#include "framing/kiss.hpp"

namespace groundpipe::sim {
namespace {

// A pseudo-terminal delivers a frame all at once.
constexpr Millis pause_between_frames = 40;

}  // namespace

UplinkReceiver::UplinkReceiver(missions::Satellite& satellite, std::function<void(ByteView)> on_payload,
                               Notify refused)
    : satellite_(satellite),
      sink_{[take = std::move(on_payload)](const framing::Frame& frame) { take(frame.payload); },
            std::move(refused)} {
    if (satellite.mission().uplink.is_known) {
        layers_ = satellite.mission().uplink.layering.make(satellite.context(framing::Side::satellite));
    }
}

void UplinkReceiver::feed(ByteView bytes, Millis now) {
    last_input_ = now;
    if (layers_) {
        try {
            layers_->search(bytes, sink_);
        } catch (const InputError& fault) {
            sink_.refuse(fault.what());
        }
        return;
    }
    append(pending_, bytes);
    while (const std::size_t size = first_frame_size()) {
        take_guessed(size);
    }
}

void UplinkReceiver::tick(Millis now) {
    if (!last_input_ || now - *last_input_ < pause_between_frames) {
        return;
    }
    last_input_.reset();
    if (layers_ && layers_->delimits()) {
        layers_->idle(sink_);
    } else if (layers_) {
        layers_->finish(sink_);
    } else if (!pending_.empty()) {
        take_guessed(pending_.size());
    }
}

std::size_t UplinkReceiver::first_frame_size() const {
    constexpr std::size_t longest_tried = 2048;
    if (space_server::starts_packet(pending_)) {
        return pending_.size() >= space_server::packet_size ? space_server::packet_size : 0;
    }
    if (pending_.empty() || pending_.size() > framing::max_frame_size ||
        !satellite_.commands().find(pending_).empty()) {
        return pending_.size();
    }
    if (pending_[0] == kiss::fend) {
        return as_text(pending_).find(static_cast<char>(kiss::fend), 1) + 1;
    }
    for (std::size_t size = 1; size < std::min(pending_.size(), longest_tried); ++size) {
        if (!satellite_.commands().find(ByteView(pending_).first(size)).empty()) {
            return size;
        }
    }
    return 0;
}

void UplinkReceiver::take_guessed(std::size_t size) {
    const std::optional<Bytes> payload = unwrapper_.unwrap(ByteView(pending_).first(size));
    pending_.erase(pending_.begin(), pending_.begin() + static_cast<std::ptrdiff_t>(size));
    if (payload && !payload->empty()) {
        sink_.accept({*payload, {}});
    }
}

}  // namespace groundpipe::sim
