// The channel coding that NGHam and the AX100 share, and the AX100's Golay word.
#pragma once

#include <optional>

#include "base/bytes.hpp"

namespace groundpipe::fec {

inline constexpr std::size_t max_codeword = 255;

/// XORs at most max_codeword bytes with the CCSDS sequence; a second call undoes the first.
void randomize(std::span<std::uint8_t> bytes);

/// Appends 16 or 32 Reed-Solomon parity bytes.
void append_parity(Bytes& data, std::size_t parity);

/// Corrects a codeword in place and returns the number of bytes changed. Leaves it alone if it cannot.
[[nodiscard]] std::optional<std::size_t> correct(std::span<std::uint8_t> codeword, std::size_t parity);

/// Twelve parity bits, then the twelve bits of `data`.
[[nodiscard]] std::uint32_t golay_encode(std::uint32_t data);

/// The twelve data bits of a word with at most three wrong bits.
[[nodiscard]] std::optional<std::uint32_t> golay_decode(std::uint32_t word);

}  // namespace groundpipe::fec
