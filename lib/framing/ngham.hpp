// An NGHam frame:  AA x4 | 5D E6 2A 7E | size tag (3) | randomised codeword
// The codeword:    flags (3 bits) and padding count (5) | payload | CRC-16 (2, big-endian) | zeros | parity
#pragma once

#include "framing/radio_layer.hpp"

namespace groundpipe::ngham {

inline constexpr std::size_t max_payload = 220;

/// Whether the first byte could be the header of a codeword whose payload is the rest.
[[nodiscard]] bool starts_with_header(ByteView bytes);

struct Options {
    unsigned flags = 0;
    bool four_level = false;
    /// Accepts a good CRC under bad parity. FloripaSat leaves its parity unwritten.
    bool crc_only = false;
};

class Layer final : public framing::RadioLayer {
public:
    explicit Layer(const Options& options = {});

    std::vector<Bytes> encode(ByteView payload) override;

private:
    [[nodiscard]] std::variant<std::size_t, std::string_view> body_size(std::uint32_t word) const override;
    std::string_view open(std::uint32_t word, std::span<std::uint8_t> body, framing::Frame& frame) const override;

    Options options_;
};

}  // namespace groundpipe::ngham
