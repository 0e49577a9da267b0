// The whole input is one packet, as in a SatNOGS observation's data file.
#include "capture/formats.hpp"
#include "framing/layer.hpp"

namespace groundpipe::capture {
namespace {

class Raw final : public Reader {
public:
    explicit Raw(const Listener& listener) : listener_(listener) {}

    void feed(ByteView bytes) override {
        if (too_long()) {
            return;
        }
        append(packet_, bytes.first(std::min(bytes.size(), framing::max_frame_size + 1 - packet_.size())));
        if (too_long()) {
            listener_.damage(fmt::format("raw input is one packet, and this is over the limit of {} bytes",
                                         framing::max_frame_size),
                             ByteView(packet_).first(64), {});
        }
    }

    void finish() override {
        if (!packet_.empty() && !too_long()) {
            listener_.packet(packet_, {});
        }
    }

private:
    [[nodiscard]] bool too_long() const { return packet_.size() > framing::max_frame_size; }

    const Listener& listener_;
    Bytes packet_;
};

}  // namespace

std::unique_ptr<Reader> make_raw(const Listener& listener) { return std::make_unique<Raw>(listener); }

}  // namespace groundpipe::capture
