#include "missions/table.hpp"

#include <algorithm>
#include <cmath>

namespace groundpipe::missions {

Table::Table(const toml::table* table, std::string path, std::string name)
    : table_(table), path_(std::move(path)), name_(std::move(name)) {}

std::vector<std::string> Table::keys() const {
    if (table_ == nullptr) {
        return {};
    }
    std::vector<std::pair<toml::source_index, std::string>> by_line;
    for (const auto& [key, node] : *table_) {
        by_line.emplace_back(node.source().begin.line, key.str());
    }
    std::ranges::sort(by_line);
    std::vector<std::string> keys(by_line.size());
    std::ranges::transform(by_line, keys.begin(), [](const auto& each) { return each.second; });
    return keys;
}

void Table::allow_only(const std::vector<std::string_view>& keys,
                       const std::function<std::string(const std::string&)>& elsewhere) const {
    std::vector<std::string> seen;
    for (const std::string& key : this->keys()) {
        const std::string plain = plain_key(key);
        if (std::ranges::find(seen, plain) != seen.end()) {
            throw UsageError("{}: {} is given twice", origin(key), quote(key));
        }
        seen.push_back(plain);
        if (std::ranges::any_of(keys, [&](std::string_view known) { return plain_key(known) == plain; })) {
            continue;
        }
        const std::string home = elsewhere ? elsewhere(plain) : "";
        const std::string hint = home.empty() ? did_you_mean(key, keys) : "; it belongs " + home;
        throw UsageError("{}: no key {}{}{} ({})", origin(key), quote(key), name_.empty() ? "" : " in " + name_,
                         hint, keys.empty() ? "there are none" : "the keys are " + join(keys, ", "));
    }
}

const toml::node* Table::find(std::string_view key) const {
    if (table_ == nullptr) {
        return nullptr;
    }
    if (const toml::node* exact = table_->get(key)) {
        return exact;
    }
    for (const auto& [own, node] : *table_) {
        if (own.str().size() == key.size() && plain_key(own.str()) == plain_key(key)) {
            return &node;
        }
    }
    return nullptr;
}

std::string Table::origin_of(const toml::node& node) const {
    return fmt::format("{}:{}", path_, node.source().begin.line);
}

std::string Table::origin(std::string_view key) const { return origin_of(*find(key)); }

void Table::refuse(std::string_view key, std::string_view wanted) const {
    throw UsageError("{}: {} takes {}", origin(key), printable(key), wanted);
}

Table Table::table(std::string_view key) const {
    const toml::node* node = find(key);
    const std::string outer = name_.empty() ? "" : name_.substr(1, name_.size() - 2) + ".";
    const std::string name = fmt::format("[{}{}]", outer, printable(key));
    if (node != nullptr && !node->is_table()) {
        refuse(key, "a section of its own, under " + name);
    }
    return {node != nullptr ? node->as_table() : nullptr, path_, name};
}

std::optional<Given> Table::text(std::string_view key) const {
    const toml::node* node = find(key);
    if (node != nullptr && !node->is_string()) {
        refuse(key, "text in quotes");
    }
    return node != nullptr ? std::optional(Given{node->as_string()->get(), origin(key)}) : std::nullopt;
}

std::vector<Given> Table::texts(std::string_view key, bool or_numbers) const {
    std::vector<Given> texts;
    const auto add = [&](const toml::node& node) {
        if (const auto* text = node.as_string()) {
            texts.push_back({text->get(), origin_of(node)});
        } else if (node.is_integer() && or_numbers) {
            texts.push_back({std::to_string(node.as_integer()->get()), origin_of(node)});
        } else {
            refuse(key, or_numbers ? "a whole number, or text in quotes" : "text in quotes");
        }
    };
    const toml::node* node = find(key);
    if (node != nullptr && node->is_array()) {
        std::for_each(node->as_array()->begin(), node->as_array()->end(), add);
    } else if (node != nullptr) {
        add(*node);
    }
    return texts;
}

std::optional<bool> Table::flag(std::string_view key) const {
    const toml::node* node = find(key);
    if (node != nullptr && !node->is_boolean()) {
        refuse(key, "true or false, without quotes");
    }
    return node != nullptr ? std::optional(node->as_boolean()->get()) : std::nullopt;
}

std::optional<std::uint64_t> Table::number(std::string_view key, std::uint64_t highest) const {
    const toml::node* node = find(key);
    if (node == nullptr) {
        return std::nullopt;
    }
    // 436.15e6 is a whole number too.
    const double value = node->is_number() ? node->value_or(0.0) : 0;
    if (!(value >= 1 && value <= static_cast<double>(highest)) || value != std::floor(value)) {
        refuse(key, fmt::format("a whole number from 1 to {}, without quotes", highest));
    }
    return static_cast<std::uint64_t>(value);
}

std::optional<Millis> Table::duration(std::string_view key) const {
    const toml::node* node = find(key);
    if (node == nullptr) {
        return std::nullopt;
    }
    if (node->value<std::int64_t>() == 0 && node->is_integer()) {
        return 0;
    }
    if (!node->is_string()) {
        refuse(key, "a duration with its unit, in quotes, such as \"100ms\"");
    }
    const Given given = *text(key);
    return at_place(given, [&] { return parse_duration(given.text); });
}

}  // namespace groundpipe::missions
