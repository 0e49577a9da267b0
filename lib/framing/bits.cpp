#include "framing/bits.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

namespace groundpipe::framing {

std::size_t pack_bits(ByteView unpacked, Bytes& out) {
    constexpr std::uint64_t low_bits = 0x0101010101010101;
    out.assign(unpacked.size() / 8 + 1, 0);
    std::size_t count = 0;
    for (; unpacked.size() >= 8 && (load_le<std::uint64_t>(unpacked) & ~low_bits) == 0; count += 8) {
        // The product gathers the eight low bits in its top byte, the first one highest.
        out[count / 8] = static_cast<std::uint8_t>(load_le<std::uint64_t>(unpacked) * 0x8040201008040201 >> 56U);
        unpacked = unpacked.subspan(8);
    }
    for (const std::uint8_t byte : unpacked) {
        if (byte <= 1 || byte == '0' || byte == '1') {
            out[count / 8] |= static_cast<std::uint8_t>((byte & 1U) << (7 - count % 8));
            ++count;
        } else if (!is_blank(static_cast<char>(byte))) {
            throw InputError("the byte 0x{:02x} is not a bit; for eight bits a byte use --input packed-bits", byte);
        }
    }
    out.resize((count + 7) / 8);
    return count;
}

}  // namespace groundpipe::framing
