#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace groundpipe {

/// The numbered parts, counted from 1, of a message that arrives in pieces.
class Parts {
public:
    explicit Parts(std::size_t total) : parts_(total) {}

    void put(std::size_t number, std::string_view data) { parts_[number - 1] = data; }

    [[nodiscard]] std::size_t total() const { return parts_.size(); }
    [[nodiscard]] bool has(std::size_t number) const { return parts_[number - 1].has_value(); }
    [[nodiscard]] bool contradicts(std::size_t number, std::string_view data) const {
        return has(number) && *parts_[number - 1] != data;
    }
    [[nodiscard]] bool complete() const {
        return std::find(parts_.begin(), parts_.end(), std::nullopt) == parts_.end();
    }

    /// Whether every part that is here is also in `whole`.
    [[nodiscard]] bool repeats(const Parts& whole) const {
        return std::equal(parts_.begin(), parts_.end(), whole.parts_.begin(), whole.parts_.end(),
                          [](const auto& mine, const auto& theirs) { return !mine || mine == theirs; });
    }

    [[nodiscard]] std::vector<unsigned> missing() const {
        std::vector<unsigned> numbers;
        for (unsigned number = 1; number <= total(); ++number) {
            if (!has(number)) {
                numbers.push_back(number);
            }
        }
        return numbers;
    }

    [[nodiscard]] std::string joined() const {
        std::string whole;
        for (const auto& part : parts_) {
            whole += part ? std::string_view(*part) : "";
        }
        return whole;
    }

private:
    std::vector<std::optional<std::string>> parts_;
};

}  // namespace groundpipe
