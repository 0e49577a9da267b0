// An AX100 frame in mode 5 (ASM+Golay):
//   preamble (AA...) | 93 0B 51 DE | Golay word with the body's length (3) | randomised data and parity (32) |
//   AA...
#pragma once

#include "framing/radio_layer.hpp"

namespace groundpipe::ax100 {

inline constexpr std::uint32_t sync_word = 0x930B51DE;
inline constexpr std::size_t parity_size = 32;

struct Options {
    std::size_t preamble = 32;
    std::size_t tail = 1;
    bool reed_solomon = true;
    bool randomize = true;
    /// Repeats the two settings above in the Golay word, as the older U482C radio expects.
    bool golay_flags = false;
};

class Layer final : public framing::RadioLayer {
public:
    explicit Layer(const Options& options = {}) : RadioLayer("ax100", {sync_word}), options_(options) {}

    std::vector<Bytes> encode(ByteView payload) override;

private:
    [[nodiscard]] std::variant<std::size_t, std::string_view> body_size(std::uint32_t word) const override;
    std::string_view open(std::uint32_t word, std::span<std::uint8_t> body, framing::Frame& frame) const override;
    [[nodiscard]] std::size_t parity() const { return options_.reed_solomon ? parity_size : 0; }

    Options options_;
};

}  // namespace groundpipe::ax100
