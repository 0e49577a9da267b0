// The options of one layer, as flags or a mission file gave them.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/text.hpp"

namespace groundpipe::framing {

/// Every reader throws UsageError that names where a faulty value was given.
class Options {
public:
    /// `origin` is the flag, or the file and line. A flag without a value has the text "true".
    void add(std::string_view name, std::string text, std::string origin);
    /// Takes over the options that these lack.
    void fall_back_on(const Options& others);

    [[nodiscard]] bool has(std::string_view name) const { return values_.contains(name); }
    /// Where one of them was given, or "" if none was.
    [[nodiscard]] std::string any_origin() const;
    [[nodiscard]] std::string origin(std::string_view name) const;

    /// Passes on each value of an option, in order.
    void read(std::string_view name, const std::function<void(const std::string&)>& each) const;
    /// The same, with each value split at its commas.
    void read_list(std::string_view name, const std::function<void(std::string_view)>& each) const;

    /// For these, the last value stands.
    [[nodiscard]] std::optional<std::string> text(std::string_view name) const;
    [[nodiscard]] bool flag(std::string_view name) const { return text(name) == "true"; }
    [[nodiscard]] std::optional<std::size_t> choice(std::string_view name,
                                                    const std::vector<std::string_view>& names) const;

    template <typename T>
    void number(std::string_view name, T& target, std::uint64_t low, std::uint64_t high) const {
        read(name, [&](const std::string& value) { target = static_cast<T>(parse_number(value, low, high)); });
    }

private:
    struct Value {
        std::string text;
        std::string origin;
    };

    std::map<std::string, std::vector<Value>, std::less<>> values_;
};

}  // namespace groundpipe::framing
