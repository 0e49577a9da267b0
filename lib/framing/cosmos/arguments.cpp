#include "framing/cosmos/arguments.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "dictionary/value.hpp"

namespace groundpipe::cosmos {
namespace {

constexpr std::size_t longest_pattern = 256;

}  // namespace

std::optional<std::string> Arguments::text() {
    if (taken_ == words_.size()) {
        return std::nullopt;
    }
    const std::string& word = words_[taken_++];
    const bool is_nil = word.empty() || iequals(word, "nil") || iequals(word, "None") || iequals(word, "null");
    return is_nil ? std::nullopt : std::optional(word);
}

std::optional<std::int64_t> Arguments::number(std::string_view name, std::int64_t low, std::int64_t high) {
    const std::optional<std::string> word = text();
    if (!word) {
        return std::nullopt;
    }
    const auto value = dictionary::parse_ruby_integer(*word);
    if (!value || *value < low || *value > high) {
        throw InputError("{} is {}, not a number from {} to {}", name, quote(*word), low, high);
    }
    return static_cast<std::int64_t>(*value);
}

std::optional<std::uint64_t> Arguments::pattern(std::string_view name, unsigned bits) {
    const std::optional<std::string> word = text();
    if (!word) {
        return std::nullopt;
    }
    const auto value = dictionary::parse_ruby_integer(*word);
    if (!value || *value < 0 || *value >> bits != 0) {
        throw InputError("{} is {}, not a number of up to {} bits", name, quote(*word), bits);
    }
    return static_cast<std::uint64_t>(*value);
}

std::optional<bool> Arguments::truth(std::string_view name) {
    const std::optional<std::size_t> chosen = choice(name, {"false", "true"});
    return chosen ? std::optional(*chosen == 1) : std::nullopt;
}

std::optional<std::size_t> Arguments::choice(std::string_view name, const std::vector<std::string_view>& names) {
    const std::optional<std::string> word = text();
    try {
        return word ? std::optional(index_of(*word, names)) : std::nullopt;
    } catch (const InputError& fault) {
        throw InputError("{}: {}", name, fault.what());
    }
}

std::endian Arguments::order() {
    return choice("the endianness", {"BIG_ENDIAN", "LITTLE_ENDIAN"}) == 1U ? std::endian::little : std::endian::big;
}

Bytes Arguments::hex(std::string_view name) {
    const std::optional<std::string> word = text();
    if (!word) {
        return {};
    }
    const auto block = dictionary::parse_block(iequals(word->substr(0, 2), "0x") ? *word : "0x" + *word);
    if (!block || block->bytes.size() > longest_pattern) {
        throw InputError("{} is {}, not the hex of up to {} bytes", name, quote(*word), longest_pattern);
    }
    return to_bytes(block->bytes);
}

void Arguments::end() {
    static_cast<void>(truth("allow_empty_data"));
    if (taken_ < words_.size()) {
        throw InputError("{} is one argument too many", quote(words_[taken_]));
    }
}

}  // namespace groundpipe::cosmos
