// The arguments of a protocol, taken in COSMOS's order. One that is missing or nil has its default.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/bytes.hpp"

namespace groundpipe::cosmos {

/// Every method throws InputError that names the argument.
class Arguments {
public:
    explicit Arguments(std::vector<std::string> words) : words_(std::move(words)) {}

    [[nodiscard]] std::optional<std::string> text();
    [[nodiscard]] std::optional<std::int64_t> number(std::string_view name, std::int64_t low, std::int64_t high);
    /// A pattern of up to `bits` bits.
    [[nodiscard]] std::optional<std::uint64_t> pattern(std::string_view name, unsigned bits);
    [[nodiscard]] std::optional<bool> truth(std::string_view name);
    [[nodiscard]] std::optional<std::size_t> choice(std::string_view name,
                                                    const std::vector<std::string_view>& names);
    [[nodiscard]] std::endian order();
    /// With or without 0x, in the order of the wire.
    [[nodiscard]] Bytes hex(std::string_view name);

    /// Takes allow_empty_data, which every protocol may end with, and refuses any more.
    void end();

private:
    std::vector<std::string> words_;
    std::size_t taken_ = 0;
};

}  // namespace groundpipe::cosmos
