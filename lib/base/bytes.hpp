// Byte strings, and integers in either byte order.
#pragma once

#include <algorithm>
#include <bit>
#include <concepts>
#include <cstdint>
#include <cstring>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

namespace groundpipe {

using Bytes = std::vector<std::uint8_t>;
using ByteView = std::span<const std::uint8_t>;

[[nodiscard]] inline ByteView as_bytes(std::string_view text) {
    return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

[[nodiscard]] inline std::string_view as_text(ByteView bytes) {
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

[[nodiscard]] inline Bytes to_bytes(ByteView bytes) { return {bytes.begin(), bytes.end()}; }
[[nodiscard]] inline Bytes to_bytes(std::string_view text) { return to_bytes(as_bytes(text)); }

inline void append(Bytes& out, ByteView more) {
    const std::size_t start = out.size();
    out.resize(start + more.size());
    std::copy(more.begin(), more.end(), out.begin() + static_cast<std::ptrdiff_t>(start));
}

[[nodiscard]] inline bool starts_with(ByteView bytes, ByteView prefix) {
    return as_text(bytes).starts_with(as_text(prefix));
}

/// The caller has checked that `bytes` holds sizeof(T) bytes at `offset`.
template <std::unsigned_integral T>
[[nodiscard]] T load(ByteView bytes, std::size_t offset, std::endian order) {
    T value = 0;
    std::memcpy(&value, bytes.subspan(offset, sizeof value).data(), sizeof value);
    return order == std::endian::native ? value
                                        : static_cast<T>(__builtin_bswap64(value) >> (64 - 8 * sizeof value));
}

template <std::unsigned_integral T>
[[nodiscard]] T load_le(ByteView bytes, std::size_t offset = 0) {
    return load<T>(bytes, offset, std::endian::little);
}

template <std::unsigned_integral T>
[[nodiscard]] T load_be(ByteView bytes, std::size_t offset = 0) {
    return load<T>(bytes, offset, std::endian::big);
}

template <std::unsigned_integral T>
void append_int(Bytes& out, T value, std::endian order) {
    for (std::size_t i = 0; i < sizeof value; ++i) {
        const std::size_t byte = order == std::endian::little ? i : sizeof value - 1 - i;
        out.push_back(static_cast<std::uint8_t>(value >> (8 * byte)));
    }
}

template <std::unsigned_integral T>
void append_le(Bytes& out, T value) {
    append_int(out, value, std::endian::little);
}

template <std::unsigned_integral T>
void append_be(Bytes& out, T value) {
    append_int(out, value, std::endian::big);
}

}  // namespace groundpipe
