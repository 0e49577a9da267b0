#pragma once

#include <algorithm>
#include <cstddef>
#include <string_view>
#include <vector>

namespace groundpipe {

/// Growing text that hot loops write into through a pointer: reserve(), write, commit().
class Buffer {
public:
    /// Room for `count` more bytes, valid until the next call that adds any.
    [[nodiscard]] char* reserve(std::size_t count) {
        if (storage_.size() - size_ < count) {
            storage_.resize(std::max(2 * storage_.size(), size_ + count));
        }
        return storage_.data() + size_;
    }
    void commit(const char* end) { size_ = static_cast<std::size_t>(end - storage_.data()); }

    void append(std::string_view text) { commit(std::copy(text.begin(), text.end(), reserve(text.size()))); }
    void push_back(char c) {
        *reserve(1) = c;
        ++size_;
    }
    void truncate(std::size_t size) { size_ = size; }
    void clear() { size_ = 0; }

    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] std::string_view view() const { return {storage_.data(), size_}; }

private:
    std::vector<char> storage_;
    std::size_t size_ = 0;
};

}  // namespace groundpipe
