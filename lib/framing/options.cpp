#include "framing/options.hpp"

#include "base/error.hpp"

namespace groundpipe::framing {

void Options::add(std::string_view name, std::string text, std::string origin) {
    values_[std::string(name)].push_back({std::move(text), std::move(origin)});
}

void Options::fall_back_on(const Options& others) { values_.insert(others.values_.begin(), others.values_.end()); }

std::string Options::any_origin() const { return values_.empty() ? "" : origin(values_.begin()->first); }

std::string Options::origin(std::string_view name) const {
    const auto found = values_.find(name);
    return found != values_.end() ? found->second.back().origin : "";
}

void Options::read(std::string_view name, const std::function<void(const std::string&)>& each) const {
    const auto found = values_.find(name);
    if (found == values_.end()) {
        return;
    }
    for (const Value& value : found->second) {
        try {
            each(value.text);
        } catch (const Error& fault) {
            throw UsageError("{}: {}", value.origin, fault.what());
        }
    }
}

void Options::read_list(std::string_view name, const std::function<void(std::string_view)>& each) const {
    read(name, [&](const std::string& value) {
        for (const std::string_view item : split(value, ',')) {
            each(trim(item));
        }
    });
}

std::optional<std::string> Options::text(std::string_view name) const {
    const auto found = values_.find(name);
    return found != values_.end() ? std::optional(found->second.back().text) : std::nullopt;
}

std::optional<std::size_t> Options::choice(std::string_view name,
                                           const std::vector<std::string_view>& names) const {
    std::optional<std::size_t> chosen;
    read(name, [&](const std::string& value) { chosen = index_of(value, names); });
    return chosen;
}

}  // namespace groundpipe::framing
