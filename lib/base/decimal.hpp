// Decimal output, eight digits at a time. Readings differ in length from one to the next, so a loop over
// digits spends most of its time on mispredicted branches.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>

namespace groundpipe {

/// The room that write_decimal needs; it may scribble past the end that it returns.
inline constexpr std::size_t decimal_room = 32;

namespace detail {

inline char* write_eight_digits(char* out, std::uint64_t value, bool keep_zeros) {
    // Each step halves the lanes: two of four digits, four of two, eight of one, the first digit lowest.
    const std::uint64_t fours = value / 10'000 | (value % 10'000) << 32U;
    const std::uint64_t hundreds = (fours * 10'486 >> 20U) & 0x0000007F0000007F;
    const std::uint64_t twos = hundreds | (fours - 100 * hundreds) << 16U;
    const std::uint64_t tens = (twos * 103 >> 10U) & 0x000F000F000F000F;
    const std::uint64_t digits = tens | (twos - 10 * tens) << 8U;
    const unsigned zeros = keep_zeros ? 0 : std::countr_zero(digits | 1ULL << 56U) / 8;
    std::uint64_t text = (digits | 0x3030303030303030) >> (8 * zeros);
    text = std::endian::native == std::endian::little ? text : __builtin_bswap64(text);
    std::memcpy(out, &text, sizeof text);
    return out + sizeof text - zeros;
}

}  // namespace detail

inline char* write_decimal(char* out, std::uint64_t magnitude, bool negative = false) {
    constexpr std::uint64_t block = 100'000'000;
    *out = '-';
    out += negative ? 1 : 0;
    if (magnitude < block) {
        return detail::write_eight_digits(out, magnitude, false);
    }
    const bool three_blocks = magnitude >= block * block;
    out = three_blocks ? detail::write_eight_digits(out, magnitude / block / block, false) : out;
    return detail::write_eight_digits(detail::write_eight_digits(out, magnitude / block % block, three_blocks),
                                      magnitude % block, true);
}

}  // namespace groundpipe
