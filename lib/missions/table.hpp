// A table of a mission file, read key by key. Every failure is a UsageError with the file and line.
#pragma once

#include "base/toml_file.hpp"
#include "missions/mission.hpp"

namespace groundpipe::missions {

class Table {
public:
    /// `name` is such as "[uplink]", or empty at the top of the file. A null `table` is an empty one.
    Table(const toml::table* table, std::string path, std::string name);

    /// Refuses any key that is not listed, with the nearest that is. `elsewhere` says where a key does belong.
    void allow_only(const std::vector<std::string_view>& keys,
                    const std::function<std::string(const std::string&)>& elsewhere = nullptr) const;

    /// In the order of the file.
    [[nodiscard]] std::vector<std::string> keys() const;
    [[nodiscard]] const toml::node* find(std::string_view key) const;
    [[nodiscard]] std::string origin(std::string_view key) const;
    [[nodiscard]] const std::string& path() const { return path_; }

    [[nodiscard]] Table table(std::string_view key) const;
    [[nodiscard]] std::optional<Given> text(std::string_view key) const;
    /// One text, or a list of them. With `or_numbers`, a whole number counts as its digits.
    [[nodiscard]] std::vector<Given> texts(std::string_view key, bool or_numbers = false) const;
    [[nodiscard]] std::optional<bool> flag(std::string_view key) const;
    [[nodiscard]] std::optional<std::uint64_t> number(std::string_view key, std::uint64_t highest) const;
    [[nodiscard]] std::optional<Millis> duration(std::string_view key) const;

    [[noreturn]] void refuse(std::string_view key, std::string_view wanted) const;

private:
    [[nodiscard]] std::string origin_of(const toml::node& node) const;

    const toml::table* table_;
    std::string path_;
    std::string name_;
};

}  // namespace groundpipe::missions
