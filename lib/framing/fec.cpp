#include "framing/fec.hpp"

#include <algorithm>
#include <array>
#include <memory>
#include <new>
#include <numeric>

extern "C" {
#include <fec.h>
}

namespace groundpipe::fec {
namespace {

constexpr auto sequence = [] {
    std::array<std::uint8_t, 8 * max_codeword> bits{};
    std::array<std::uint8_t, max_codeword> bytes{};
    for (std::size_t n = 0; n < bits.size(); ++n) {
        bits[n] = n < 8 ? 1 : bits[n - 1] ^ bits[n - 3] ^ bits[n - 5] ^ bits[n - 8];
        bytes[n / 8] = static_cast<std::uint8_t>(bytes[n / 8] << 1U | bits[n]);
    }
    return bytes;
}();

// libfec has a ready codec for 32 parity bytes; for 16 it builds one for each codeword length.
void* short_codec(int pad) {
    using Codec = std::unique_ptr<void, decltype([](void* codec) { free_rs_char(codec); })>;
    thread_local std::array<Codec, max_codeword> codecs;
    Codec& codec = codecs.at(pad);
    if (!codec) {
        codec.reset(init_rs_char(8, 0x187, 112, 11, 16, pad));
    }
    if (!codec) {
        throw std::bad_alloc();
    }
    return codec.get();
}

constexpr std::uint32_t golay_parity(std::uint32_t data) {
    constexpr std::array<std::uint32_t, 12> masks{0x8ED, 0x1DB, 0x3B5, 0x769, 0xED1, 0xDA3,
                                                  0xB47, 0x68F, 0xD1D, 0xA3B, 0x477, 0xFFE};
    std::uint32_t parity = 0;
    for (const std::uint32_t mask : masks) {
        parity = parity << 1U | (std::popcount(data & mask) % 2);
    }
    return parity;
}

constexpr std::uint32_t golay_syndrome(std::uint32_t word) { return golay_parity(word & 0xFFFU) ^ (word >> 12U); }

// The data bits to flip for each syndrome of at most three errors; -1 for the rest.
constexpr auto golay_repairs = [] {
    std::array<std::int16_t, 4096> table{};
    table.fill(-1);
    table[0] = 0;
    for (unsigned a = 0; a < 24; ++a) {
        for (unsigned b = a; b < 24; ++b) {
            for (unsigned c = b; c < 24; ++c) {
                const std::uint32_t error = 1U << a | 1U << b | 1U << c;
                table[golay_syndrome(error)] = static_cast<std::int16_t>(error & 0xFFFU);
            }
        }
    }
    return table;
}();

}  // namespace

void randomize(std::span<std::uint8_t> bytes) {
    std::transform(bytes.begin(), bytes.end(), sequence.begin(), bytes.begin(), std::bit_xor<>{});
}

void append_parity(Bytes& data, std::size_t parity) {
    const std::size_t size = data.size();
    data.resize(size + parity);
    const int pad = static_cast<int>(max_codeword - data.size());
    if (parity == 32) {
        encode_rs_8(data.data(), &data[size], pad);
    } else {
        encode_rs_char(short_codec(pad), data.data(), &data[size]);
    }
}

std::optional<std::size_t> correct(std::span<std::uint8_t> codeword, std::size_t parity) {
    std::array<std::uint8_t, max_codeword> work{};
    std::copy(codeword.begin(), codeword.end(), work.begin());
    const int pad = static_cast<int>(max_codeword - codeword.size());
    const int found = parity == 32 ? decode_rs_8(work.data(), nullptr, 0, pad)
                                   : decode_rs_char(short_codec(pad), work.data(), nullptr, 0);
    if (found == 0) {
        return 0;
    }
    // Failure is any negative value. libfec also counts "errors" in the unsent padding, without repairing
    // anything; then fewer bytes change than it reports, and the result is no codeword.
    const int changed =
        std::inner_product(codeword.begin(), codeword.end(), work.begin(), 0, std::plus<>{}, std::not_equal_to<>{});
    if (found != changed || found > static_cast<int>(parity / 2)) {
        return std::nullopt;
    }
    std::copy_n(work.begin(), codeword.size(), codeword.begin());
    return found;
}

std::uint32_t golay_encode(std::uint32_t data) { return golay_parity(data) << 12U | data; }

std::optional<std::uint32_t> golay_decode(std::uint32_t word) {
    const std::int16_t repair = golay_repairs[golay_syndrome(word)];
    return repair >= 0 ? std::optional((word & 0xFFFU) ^ repair) : std::nullopt;
}

}  // namespace groundpipe::fec
