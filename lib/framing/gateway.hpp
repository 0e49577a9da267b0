// The GNU Radio gateway's framing on TCP:  zeros (4) | length (4, little-endian) | bytes
#pragma once

#include "framing/layer.hpp"

namespace groundpipe::gateway {

inline constexpr std::size_t header_size = 8;

/// The size of the whole frame that starts `bytes`, or 0 if they do not start with a header.
[[nodiscard]] std::size_t frame_size(ByteView bytes);

class Layer final : public framing::Layer {
public:
    std::vector<Bytes> encode(ByteView payload) override;
    void search(ByteView bytes, const framing::Sink& sink) override;
    void finish(const framing::Sink& sink) override;

    /// Where the frame that a sink is hearing of starts in the stream.
    [[nodiscard]] std::uint64_t offset() const { return offset_; }
    /// The bytes that a sink is hearing a refusal of.
    [[nodiscard]] ByteView refused() const { return refused_; }

private:
    Bytes pending_;
    ByteView refused_;
    std::uint64_t offset_ = 0;
    bool lost_ = false;
};

}  // namespace groundpipe::gateway
