#include "base/crc.hpp"

#include <array>

#include "base/cpu.hpp"

#if defined(__x86_64__)
#include <nmmintrin.h>
#elif defined(__aarch64__)
#include <arm_acle.h>
#endif

namespace groundpipe {
namespace {

using Table = std::array<std::uint32_t, 256>;

constexpr std::uint32_t castagnoli = 0x82F63B78;

constexpr Table reflected_table(std::uint32_t polynomial) {
    Table table{};
    for (std::uint32_t byte = 0; byte < table.size(); ++byte) {
        std::uint32_t crc = byte;
        for (int bit = 0; bit < 8; ++bit) {
            crc = (crc >> 1U) ^ ((crc & 1U) * polynomial);
        }
        table[byte] = crc;
    }
    return table;
}

std::uint32_t update(const Table& table, std::uint32_t crc, ByteView bytes) {
    for (const std::uint8_t byte : bytes) {
        crc = (crc >> 8U) ^ table[(crc ^ byte) & 0xffU];
    }
    return crc;
}

// slices[n] advances a byte by n further bytes, so that eight are taken in one step.
constexpr auto slices = [] {
    std::array<Table, 8> tables{reflected_table(castagnoli)};
    for (std::size_t n = 1; n < tables.size(); ++n) {
        for (std::size_t byte = 0; byte < 256; ++byte) {
            tables[n][byte] = (tables[n - 1][byte] >> 8U) ^ tables[0][tables[n - 1][byte] & 0xffU];
        }
    }
    return tables;
}();

#if defined(__x86_64__)
__attribute__((target("sse4.2"))) std::uint32_t crc32c_sse42(ByteView bytes) {
    std::uint64_t wide = 0xffffffff;
    for (; bytes.size() >= 8; bytes = bytes.subspan(8)) {
        wide = _mm_crc32_u64(wide, load_le<std::uint64_t>(bytes));
    }
    auto crc = static_cast<std::uint32_t>(wide);
    for (const std::uint8_t byte : bytes) {
        crc = _mm_crc32_u8(crc, byte);
    }
    return ~crc;
}
#elif defined(__aarch64__)
__attribute__((target("+crc"))) std::uint32_t crc32c_arm(ByteView bytes) {
    std::uint32_t crc = 0xffffffff;
    for (; bytes.size() >= 8; bytes = bytes.subspan(8)) {
        crc = __crc32cd(crc, load_le<std::uint64_t>(bytes));
    }
    return ~update(slices[0], crc, bytes);
}
#endif

}  // namespace

std::uint32_t portable::crc32c(ByteView bytes) {
    std::uint32_t crc = 0xffffffff;
    for (; bytes.size() >= 8; bytes = bytes.subspan(8)) {
        const std::uint64_t word = load_le<std::uint64_t>(bytes) ^ crc;
        crc = 0;
        for (std::size_t n = 0; n < 8; ++n) {
            crc ^= slices[7 - n][(word >> (8 * n)) & 0xffU];
        }
    }
    return ~update(slices[0], crc, bytes);
}

std::uint32_t crc32c(ByteView bytes) {
#if defined(__x86_64__)
    if (cpu::has_sse42) {
        return crc32c_sse42(bytes);
    }
#elif defined(__aarch64__)
    if (cpu::has_crc32) {
        return crc32c_arm(bytes);
    }
#endif
    return portable::crc32c(bytes);
}

bool crc32c_one_byte_off(ByteView bytes, std::uint32_t stated) {
    std::uint32_t syndrome = crc32c(bytes) ^ stated;
    for (unsigned shift = 0; shift < 32; shift += 8) {
        if ((syndrome & ~(0xffU << shift)) == 0) {
            return true;
        }
    }
    // A CRC is linear: run backwards, the syndrome shrinks to the error itself at the damaged byte.
    for (std::size_t back = 0; back < bytes.size(); ++back) {
        for (int bit = 0; bit < 8; ++bit) {
            const std::uint32_t low = syndrome >> 31U;
            syndrome = (syndrome ^ (low * castagnoli)) << 1U | low;
        }
        if (syndrome <= 0xff) {
            return true;
        }
    }
    return false;
}

std::uint16_t crc16_x25(ByteView bytes) {
    static constexpr Table table = reflected_table(0x8408);
    return static_cast<std::uint16_t>(~update(table, 0xffff, bytes));
}

std::uint32_t crc32_novatel(ByteView bytes) {
    static constexpr Table table = reflected_table(0xEDB88320);
    return update(table, 0, bytes);
}

}  // namespace groundpipe
