// The stream of the GNU Radio gateway, from its port for whole packets or its port for bare payloads.
#include "framing/gateway.hpp"

#include "capture/formats.hpp"

namespace groundpipe::capture {
namespace {

class Gateway final : public Reader {
public:
    explicit Gateway(const Listener& listener)
        : sink_{[this, &listener](const framing::Frame& frame) {
                    listener.packet(frame.payload, {.byte = layer_.offset(), .may_be_bare = true});
                },
                [this, &listener](const std::string& fault) {
                    listener.damage(fault, layer_.refused(), {.byte = layer_.offset()});
                }} {}

    void feed(ByteView bytes) override { layer_.search(bytes, sink_); }
    void finish() override { layer_.finish(sink_); }

private:
    gateway::Layer layer_;
    framing::Sink sink_;
};

}  // namespace

std::unique_ptr<Reader> make_gateway(const Listener& listener) { return std::make_unique<Gateway>(listener); }

}  // namespace groundpipe::capture
