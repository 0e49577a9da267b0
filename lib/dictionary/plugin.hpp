// An OpenC3 plugin: the variables and the targets of its plugin.txt. Every function throws UsageError.
#pragma once

#include "dictionary/locations.hpp"

namespace groundpipe::dictionary {

inline constexpr std::size_t max_targets = 10'000;

struct Installation {
    std::shared_ptr<const Plugin> plugin;
    std::vector<Location> targets;
    /// plugin.txt after its ERB.
    Source settings;
};

[[nodiscard]] bool is_plugin(const std::string& folder);

/// Of `overrides`, it takes those that the plugin has.
[[nodiscard]] Installation read_plugin(const std::string& folder, const Variables& overrides, Ruby& ruby);

/// As find_definitions, but a plugin, or a part of one, is read as OpenC3 would install it.
[[nodiscard]] std::vector<Location> find_with_plugins(const std::string& path, const Variables& overrides,
                                                      Ruby& ruby);

/// Whether the keyword ends the block before it in plugin.txt.
[[nodiscard]] bool starts_block(std::string_view keyword);

}  // namespace groundpipe::dictionary
