#include "base/hex.hpp"

#include <array>

#include "base/cpu.hpp"
#include "base/error.hpp"
#include "base/text.hpp"

#if defined(__x86_64__)
#include <immintrin.h>
#endif

namespace groundpipe {
namespace {

constexpr std::string_view digits = "0123456789abcdef";

constexpr auto digit_values = [] {
    std::array<std::int16_t, 256> table{};
    table.fill(-1);
    for (std::int16_t value = 0; value < 16; ++value) {
        table[digits[value]] = value;
        table[to_upper(digits[value])] = value;
    }
    return table;
}();

#if defined(__x86_64__)
constexpr std::size_t block = 16;

// Both loops end with a block that overlaps the one before, so they need no scalar tail.
__attribute__((target("avx2"))) void write_hex_avx2(char* out, ByteView bytes) {
    const __m256i table =
        _mm256_broadcastsi128_si256(_mm_loadu_si128(reinterpret_cast<const __m128i*>(digits.begin())));
    for (std::size_t next = 0; next < bytes.size(); next += block) {
        const std::size_t at = std::min(next, bytes.size() - block);
        const __m256i wide = _mm256_cvtepu8_epi16(_mm_loadu_si128(reinterpret_cast<const __m128i*>(&bytes[at])));
        const __m256i nibbles = _mm256_and_si256(
            _mm256_or_si256(_mm256_srli_epi16(wide, 4), _mm256_slli_epi16(wide, 8)), _mm256_set1_epi8(0x0f));
        _mm256_storeu_si256(reinterpret_cast<__m256i*>(out + 2 * at), _mm256_shuffle_epi8(table, nibbles));
    }
}

__attribute__((target("avx2"))) bool read_hex_avx2(std::string_view text, std::uint8_t* out) {
    const std::size_t size = text.size() / 2;
    __m256i valid = _mm256_set1_epi8(-1);
    for (std::size_t next = 0; next < size; next += block) {
        const std::size_t at = std::min(next, size - block);
        const __m256i chars = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(&text[2 * at]));
        const __m256i number = _mm256_sub_epi8(chars, _mm256_set1_epi8('0'));
        const __m256i letter =
            _mm256_sub_epi8(_mm256_or_si256(chars, _mm256_set1_epi8(0x20)), _mm256_set1_epi8('a'));
        const __m256i is_number = _mm256_cmpeq_epi8(_mm256_min_epu8(number, _mm256_set1_epi8(9)), number);
        const __m256i is_letter = _mm256_cmpeq_epi8(_mm256_min_epu8(letter, _mm256_set1_epi8(5)), letter);
        valid = _mm256_and_si256(valid, _mm256_or_si256(is_number, is_letter));
        const __m256i nibbles =
            _mm256_blendv_epi8(_mm256_add_epi8(letter, _mm256_set1_epi8(10)), number, is_number);
        const __m256i pairs = _mm256_maddubs_epi16(nibbles, _mm256_set1_epi16(0x0110));
        _mm_storeu_si128(reinterpret_cast<__m128i*>(out + at),
                         _mm_packus_epi16(_mm256_castsi256_si128(pairs), _mm256_extracti128_si256(pairs, 1)));
    }
    return _mm256_movemask_epi8(valid) == -1;
}
#endif

}  // namespace

int hex_digit(char c) { return digit_values[static_cast<std::uint8_t>(c)]; }

char* portable::write_hex(char* out, ByteView bytes) {
    for (const std::uint8_t byte : bytes) {
        *out++ = digits[byte >> 4U];
        *out++ = digits[byte & 0x0fU];
    }
    return out;
}

bool portable::read_hex(std::string_view text, std::uint8_t* out) {
    int all = 0;
    for (std::size_t i = 0; i + 1 < text.size(); i += 2) {
        const int high = hex_digit(text[i]);
        const int low = hex_digit(text[i + 1]);
        all |= high | low;
        *out++ = static_cast<std::uint8_t>(high * 16 + low);
    }
    return all >= 0 && text.size() % 2 == 0;
}

char* write_hex(char* out, ByteView bytes) {
#if defined(__x86_64__)
    if (cpu::has_avx2 && bytes.size() >= block) {
        write_hex_avx2(out, bytes);
        return out + 2 * bytes.size();
    }
#endif
    return portable::write_hex(out, bytes);
}

bool read_hex(std::string_view text, std::uint8_t* out) {
#if defined(__x86_64__)
    if (cpu::has_avx2 && text.size() >= 2 * block) {
        return text.size() % 2 == 0 && read_hex_avx2(text, out);
    }
#endif
    return portable::read_hex(text, out);
}

std::string to_hex(ByteView bytes) {
    std::string text(2 * bytes.size(), '\0');
    write_hex(text.data(), bytes);
    return text;
}

std::optional<std::string> try_parse_hex(std::string_view text, Bytes& out) {
    out.resize(text.size() / 2);
    if (read_hex(text, out.data())) {
        return std::nullopt;
    }
    out.clear();
    int high = -1;
    std::optional<std::size_t> lone_digit;
    for (std::size_t i = 0; i < text.size(); ++i) {
        const int digit = hex_digit(text[i]);
        if (digit < 0 && !is_blank(text[i])) {
            return fmt::format("{} at column {} is not a hex digit", quote(first_character(text.substr(i))), i + 1);
        }
        if (digit < 0 && high >= 0) {
            lone_digit = lone_digit.value_or(i);
        } else if (high >= 0) {
            out.push_back(static_cast<std::uint8_t>(high * 16 + digit));
        }
        high = high >= 0 ? -1 : digit;
    }
    if (lone_digit || high >= 0) {
        return fmt::format("odd number of hex digits: the one at column {} is half a byte",
                           lone_digit.value_or(text.size()));
    }
    return std::nullopt;
}

Bytes parse_hex(std::string_view text) {
    Bytes bytes;
    if (const auto fault = try_parse_hex(text, bytes)) {
        throw InputError("{}", *fault);
    }
    return bytes;
}

}  // namespace groundpipe
