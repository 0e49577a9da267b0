#include "base/encoding.hpp"

#include <array>
#include <utility>

#include "base/bytes.hpp"
#include "base/text.hpp"

namespace groundpipe {
namespace {

using namespace std::string_view_literals;

struct Mark {
    std::string_view bytes;
    std::size_t unit_size;
    bool big_endian;
};

constexpr std::array<Mark, 5> marks{{{"\xEF\xBB\xBF"sv, 1, false},
                                     {"\xFF\xFE\0\0"sv, 4, false},
                                     {"\0\0\xFE\xFF"sv, 4, true},
                                     {"\xFF\xFE"sv, 2, false},
                                     {"\xFE\xFF"sv, 2, true}}};

constexpr bool is_high_surrogate(std::uint32_t unit) { return unit >= 0xD800 && unit < 0xDC00; }
constexpr bool is_low_surrogate(std::uint32_t unit) { return unit >= 0xDC00 && unit < 0xE000; }

void append_utf8(std::string& out, std::uint32_t point) {
    if (point > 0x10FFFF || is_high_surrogate(point) || is_low_surrogate(point)) {
        point = 0xFFFD;
    }
    static constexpr std::array<unsigned, 4> lead{0x00, 0xC0, 0xE0, 0xF0};
    unsigned more = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
    out += static_cast<char>(lead[more] | point >> (6 * more));
    while (more-- > 0) {
        out += static_cast<char>(0x80U | ((point >> (6 * more)) & 0x3FU));
    }
}

}  // namespace

bool TextDecoder::detect(bool at_end) {
    const std::string_view head = pending_;
    // Two plain characters settle it, so that a very short first line is not held back.
    const bool plain =
        head.size() >= 2 && static_cast<unsigned char>(head[0]) < 0x80 && head[0] != 0 && head[1] != 0;
    if (head.size() < 4 && !at_end && !plain) {
        return false;
    }
    for (const Mark& mark : marks) {
        if (head.starts_with(mark.bytes)) {
            unit_size_ = mark.unit_size;
            big_endian_ = mark.big_endian;
            pending_.erase(0, mark.bytes.size());
            return true;
        }
    }
    // UTF-16 without a mark: every other byte of ASCII text is zero.
    const auto zero_at = [&](std::size_t i) {
        return head.size() >= 4 && head[i] == 0 && head[i + 2] == 0 && head[1 - i] != 0 && head[3 - i] != 0;
    };
    big_endian_ = zero_at(0);
    unit_size_ = big_endian_ || zero_at(1) ? 2 : 1;
    return true;
}

std::string_view TextDecoder::convert() {
    if (unit_size_ == 1) {
        converted_ = std::exchange(pending_, {});
        return converted_;
    }
    converted_.clear();
    const std::endian order = big_endian_ ? std::endian::big : std::endian::little;
    ByteView rest = as_bytes(pending_);
    while (rest.size() >= unit_size_) {
        std::uint32_t point =
            unit_size_ == 2 ? load<std::uint16_t>(rest, 0, order) : load<std::uint32_t>(rest, 0, order);
        std::size_t used = unit_size_;
        if (unit_size_ == 2 && is_high_surrogate(point)) {
            if (rest.size() < 4) {
                break;
            }
            if (const std::uint32_t low = load<std::uint16_t>(rest, 2, order); is_low_surrogate(low)) {
                point = 0x10000 + ((point - 0xD800) << 10U) + (low - 0xDC00);
                used = 4;
            }
        }
        append_utf8(converted_, point);
        rest = rest.subspan(used);
    }
    pending_.erase(0, pending_.size() - rest.size());
    return converted_;
}

std::string_view TextDecoder::feed(std::string_view bytes) {
    if (unit_size_ == 1) {
        return bytes;
    }
    pending_ += bytes;
    return unit_size_ != 0 || detect(false) ? convert() : "";
}

std::string_view TextDecoder::finish() {
    if (unit_size_ == 0) {
        detect(true);
    }
    convert();
    if (!std::exchange(pending_, {}).empty()) {
        converted_ += replacement_character;
    }
    return converted_;
}

std::string decode_text(std::string bytes) {
    TextDecoder decoder;
    const std::string_view head = std::string_view(bytes).substr(0, 4);
    std::string text(decoder.feed(head));
    if (head.size() == 4 && text == head) {
        return bytes;
    }
    text += decoder.feed(std::string_view(bytes).substr(head.size()));
    return text += decoder.finish();
}

}  // namespace groundpipe
