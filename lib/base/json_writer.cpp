#include "base/json_writer.hpp"

#include <cmath>

#include "base/hex.hpp"
#include "base/text.hpp"

#if defined(__x86_64__)
#include <emmintrin.h>
#endif

namespace groundpipe {
namespace {

constexpr bool is_plain(char c) { return c >= 0x20 && c < 0x7f && c != '"' && c != '\\'; }

char* put(char* out, std::string_view text) { return std::copy(text.begin(), text.end(), out); }

// Moves one character that is not plain from `text` to `out`. DEL and C1 controls are escaped for terminals' sake.
char* write_special(char* out, std::string_view& text) {
    const std::size_t length = utf8_length(text);
    const std::string_view character = first_character(text);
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
        if (is_plain(text[0])) {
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
    // Copies a block and counts its leading plain bytes. Adding one makes DEL negative, like the high bytes.
    const auto copy_block = [](char* to, const char* from) -> std::size_t {
        const __m128i chars = _mm_loadu_si128(reinterpret_cast<const __m128i*>(from));
        _mm_storeu_si128(reinterpret_cast<__m128i*>(to), chars);
        const __m128i unprintable = _mm_cmplt_epi8(_mm_add_epi8(chars, _mm_set1_epi8(1)), _mm_set1_epi8(0x21));
        const __m128i marks =
            _mm_or_si128(_mm_cmpeq_epi8(chars, _mm_set1_epi8('"')), _mm_cmpeq_epi8(chars, _mm_set1_epi8('\\')));
        return std::countr_zero(static_cast<std::uint16_t>(_mm_movemask_epi8(_mm_or_si128(unprintable, marks))));
    };
    bool after_plain_block = false;
    while (text.size() >= block) {
        const std::size_t plain = copy_block(out, text.begin());
        after_plain_block = plain == block;
        if (after_plain_block) {
            out += block;
            text.remove_prefix(block);
        } else {
            text.remove_prefix(plain);
            out = write_special(out + plain, text);
        }
    }
    // The tail, as one block that overlaps plain bytes already written.
    if (after_plain_block && copy_block(out + text.size() - block, text.end() - block) == block) {
        out += text.size();
        text = {};
    }
#endif
    return write_bytewise(out, text);
}

JsonWriter& JsonWriter::value(double number) {
    if (!std::isfinite(number)) {
        return value(std::isnan(number) ? "NaN" : number > 0 ? "Infinity" : "-Infinity");
    }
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
