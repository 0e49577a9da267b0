#pragma once

#include <memory>

#include "framing/layer.hpp"

namespace groundpipe::framing {

/// Layers inside one another, innermost first, used as one.
class Stack final : public Layer {
public:
    explicit Stack(std::vector<std::unique_ptr<Layer>> layers) : layers_(std::move(layers)) {}

    std::vector<Bytes> encode(ByteView payload) override;
    void decode(ByteView frame, const Sink& sink) override;
    void search(ByteView bytes, const Sink& sink) override;
    void search_bits(ByteView bits, std::size_t count, const Sink& sink) override;
    void finish(const Sink& sink) override;
    void idle(const Sink& sink) override;
    void check_reading() override;
    [[nodiscard]] bool delimits() const override { return layers_.back()->delimits(); }
    [[nodiscard]] bool carries_text() const override { return layers_.front()->carries_text(); }

    [[nodiscard]] std::size_t size() const { return layers_.size(); }
    /// Takes a frame that is in the innermost `count` layers only.
    void decode_inner(std::size_t count, ByteView frame, const Sink& sink);

private:
    /// The sink for layer `index`, which hands its payloads to the layers inside it.
    [[nodiscard]] Sink inward(std::size_t index, const Sink& sink);

    std::vector<std::unique_ptr<Layer>> layers_;
};

}  // namespace groundpipe::framing
