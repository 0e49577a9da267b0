#include "framing/gateway.hpp"

#include <utility>

#include "framing/kinds.hpp"

namespace groundpipe::gateway {

std::size_t frame_size(ByteView bytes) {
    if (bytes.size() < header_size || load_le<std::uint32_t>(bytes) != 0) {
        return 0;
    }
    const std::size_t length = load_le<std::uint32_t>(bytes, 4);
    return length <= framing::max_frame_size ? header_size + length : 0;
}

std::vector<Bytes> Layer::encode(ByteView payload) {
    framing::check_size("gateway", payload.size(), 0, framing::max_frame_size);
    Bytes frame(4, 0);
    append_le(frame, static_cast<std::uint32_t>(payload.size()));
    append(frame, payload);
    return {frame};
}

void Layer::search(ByteView bytes, const framing::Sink& sink) {
    append(pending_, bytes);
    ByteView rest = pending_;
    while (rest.size() >= header_size) {
        std::size_t size = frame_size(rest);
        // Data holds runs of zeros too, so a lost reader takes only a header that is unlikely to be one of them.
        if (size == 0 || (lost_ && rest[4] == 0)) {
            if (!std::exchange(lost_, true)) {
                refused_ = rest.first(header_size);
                sink.refuse(fmt::format("gateway: no header here (four zero bytes, then a length of at most {})",
                                        framing::max_frame_size));
            }
            size = 1;
        } else if (size <= rest.size()) {
            lost_ = false;
            sink.accept({rest.subspan(header_size, size - header_size), {}, offset_});
        } else {
            break;
        }
        rest = rest.subspan(size);
        offset_ += size;
    }
    pending_.erase(pending_.begin(), pending_.end() - static_cast<std::ptrdiff_t>(rest.size()));
}

void Layer::finish(const framing::Sink& sink) {
    if (!pending_.empty() && !lost_) {
        refused_ = pending_;
        sink.refuse(fmt::format("gateway: the input ends {} bytes into a frame", pending_.size()));
    }
    *this = {};
}

}  // namespace groundpipe::gateway

namespace groundpipe::framing {

Kind gateway_kind() {
    const auto make = [](const Options&, const Context&) -> std::unique_ptr<Layer> {
        return std::make_unique<gateway::Layer>();
    };
    return {"gateway", {}, make, true, [](ByteView bytes) { return gateway::frame_size(bytes) == bytes.size(); }};
}

}  // namespace groundpipe::framing
