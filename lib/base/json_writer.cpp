#include "base/json_writer.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/hex.hpp"
#include "base/text.hpp"

#if defined(__x86_64__)
#include <emmintrin.h>
#endif

namespace groundpipe {
namespace {

constexpr auto plain = [] {
    std::array<bool, 256> table{};
    for (char c = 0x20; c < 0x7f; ++c) {
        table[c] = c != '"' && c != '\\';
    }
    return table;
}();

char* put(char* out, std::string_view text) { return std::copy(text.begin(), text.end(), out); }

// Moves one character that is not plain from `text` to `out`. DEL and C1 controls are escaped for terminals' sake.
[[gnu::always_inline]] inline char* write_special(char* out, std::string_view& text) {
    const std::size_t length = static_cast<unsigned char>(text[0]) < 0x80 ? 1 : utf8_length(text);
    const std::string_view character = text.substr(0, std::max<std::size_t>(length, 1));
    text.remove_prefix(character.size());
    switch (character[0]) {
        case '"':
            return put(out, "\\\"");
        case '\\':
            return put(out, "\\\\");
        case '\n':
            return put(out, "\\n");
        case '\r':
            return put(out, "\\r");
        case '\t':
            return put(out, "\\t");
        default:
            break;
    }
    if (length == 1 || (length == 2 && character < "\xC2\xA0")) {
        return write_hex(put(out, "\\u00"), as_bytes(character).last(1));
    }
    return put(out, length == 0 ? replacement_character : character);
}

char* write_bytewise(char* out, std::string_view text) {
    while (!text.empty()) {
        if (plain[static_cast<unsigned char>(text[0])]) {
            *out++ = text[0];
            text.remove_prefix(1);
        } else {
            out = write_special(out, text);
        }
    }
    *out++ = '"';
    return out;
}

}  // namespace

char* portable::write_json_string(char* out, std::string_view text) {
    *out++ = '"';
    return write_bytewise(out, text);
}

char* write_json_string(char* out, std::string_view text) {
    *out++ = '"';
#if defined(__x86_64__)
    constexpr std::size_t block = 16;
    // A bit for each byte that is not plain. Adding one makes DEL negative, like the high bytes.
    const auto special_in = [](__m128i chars) -> unsigned {
        const __m128i unprintable = _mm_cmplt_epi8(_mm_add_epi8(chars, _mm_set1_epi8(1)), _mm_set1_epi8(0x21));
        const __m128i marks =
            _mm_or_si128(_mm_cmpeq_epi8(chars, _mm_set1_epi8('"')), _mm_cmpeq_epi8(chars, _mm_set1_epi8('\\')));
        return _mm_movemask_epi8(_mm_or_si128(unprintable, marks));
    };
    // Four loads that overlap cover a short text, whatever its length.
    if (text.size() >= 4 && text.size() < block) {
        const std::size_t step = text.size() / 8 * 4;
        const std::array<std::size_t, 4> places{0, step, text.size() - 4 - step, text.size() - 4};
        std::array<int, 4> words{};
        for (std::size_t index = 0; index < places.size(); ++index) {
            std::memcpy(&words[index], text.data() + places[index], 4);
            std::memcpy(out + places[index], &words[index], 4);
        }
        if (special_in(_mm_setr_epi32(words[0], words[1], words[2], words[3])) == 0) {
            out[text.size()] = '"';
            return out + text.size() + 1;
        }
    }
    // A load must not pass the end of the text, so the last bytes are read from a copy that zeros follow.
    std::array<char, 2 * block> tail{};
    if (text.size() >= block) {
        std::memcpy(tail.data(), text.end() - block, block);
        while (!text.empty()) {
            const char* from = text.size() >= block ? text.begin() : &tail[block - text.size()];
            const __m128i chars = _mm_loadu_si128(reinterpret_cast<const __m128i*>(from));
            _mm_storeu_si128(reinterpret_cast<__m128i*>(out), chars);
            const unsigned special = special_in(chars);
            if (special == 0) {
                out += block;
                text.remove_prefix(block);
                continue;
            }
            out += std::countr_zero(special);
            text.remove_prefix(std::countr_zero(special));
            out = text.empty() ? out : write_special(out, text);
        }
    }
#endif
    return write_bytewise(out, text);
}

JsonWriter& JsonWriter::value(double number) {
    if (!std::isfinite(number)) {
        return value(std::isnan(number) ? "NaN" : number > 0 ? "Infinity" : "-Infinity");
    }
    constexpr std::size_t longest_number = 40;
    char* start = out_.reserve(longest_number);
    // A long whole number takes an exponent, or readers would mistake it for an integer past 64 bits.
    char* at = std::abs(number) < 1e16
                   ? std::to_chars(start, start + longest_number, number).ptr
                   : std::to_chars(start, start + longest_number, number, std::chars_format::scientific).ptr;
    const bool whole = std::none_of(start, at, [](char c) { return c == '.' || c == 'e'; });
    return finish(whole ? put(at, ".0") : at);
}

JsonWriter& JsonWriter::hex(ByteView bytes, std::string_view prefix) {
    char* at = out_.reserve(prefix.size() + 2 * bytes.size() + 3);
    return finish(put(write_hex(put(put(at, "\""), prefix), bytes), "\""));
}

JsonWriter& JsonWriter::time(std::uint64_t millis) {
    if (millis > latest_time) {
        return null();
    }
    return finish(put(write_time(put(out_.reserve(time_text_size + 3), "\""), static_cast<Millis>(millis)), "\""));
}

}  // namespace groundpipe
