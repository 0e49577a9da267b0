#pragma once

#include <algorithm>
#include <cstdlib>
#include <new>
#include <string_view>
#include <utility>

namespace groundpipe {

/// Growing text that hot loops write into through a pointer: reserve(), write, commit().
class Buffer {
public:
    Buffer() = default;
    Buffer(Buffer&& other) noexcept
        : start_(std::exchange(other.start_, nullptr)),
          end_(std::exchange(other.end_, nullptr)),
          limit_(std::exchange(other.limit_, nullptr)) {}
    Buffer& operator=(Buffer&&) = delete;
    ~Buffer() { std::free(start_); }

    /// Room for `count` more bytes, valid until the next call that adds any.
    [[nodiscard]] char* reserve(std::size_t count) {
        if (static_cast<std::size_t>(limit_ - end_) < count) [[unlikely]] {
            grow(count);
        }
        return end_;
    }
    void commit(char* end) { end_ = end; }

    [[gnu::always_inline]] void append(std::string_view text) {
        commit(std::copy(text.begin(), text.end(), reserve(text.size())));
    }
    void push_back(char c) {
        *reserve(1) = c;
        ++end_;
    }
    void truncate(std::size_t size) { end_ = start_ + size; }
    void clear() { end_ = start_; }

    [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(end_ - start_); }
    [[nodiscard]] std::string_view view() const { return {start_, size()}; }

private:
    // realloc, unlike a vector, neither clears the new part nor copies a large old one.
    [[gnu::noinline]] void grow(std::size_t count) {
        const std::size_t used = size();
        const std::size_t capacity = 2 * used + count + 256;
        auto* moved = static_cast<char*>(std::realloc(start_, capacity));
        if (moved == nullptr) {
            throw std::bad_alloc();
        }
        start_ = moved;
        end_ = moved + used;
        limit_ = moved + capacity;
    }

    char* start_ = nullptr;
    char* end_ = nullptr;
    char* limit_ = nullptr;
};

}  // namespace groundpipe
