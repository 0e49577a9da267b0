#include "dictionary/plugin.hpp"

#include <algorithm>
#include <filesystem>

#include "base/error.hpp"
#include "base/file.hpp"
#include "base/text.hpp"
#include "dictionary/erb.hpp"
#include "dictionary/ruby.hpp"

namespace groundpipe::dictionary {
namespace {

namespace fs = std::filesystem;

constexpr bool never_verbatim = false;

fs::path real_path(const fs::path& path) {
    std::error_code unknown;
    const fs::path real = fs::weakly_canonical(fs::absolute(path), unknown);
    return real.has_filename() ? real : real.parent_path();
}

void add_variable(const Statement& statement, Variables& variables) {
    statement.expect(2, SIZE_MAX, "NAME VALUE");
    const std::string& name = statement[0];
    if (name == "target_name" || name == "microservice_name" || name == "scope") {
        throw InputError("{} is reserved, and cannot be a VARIABLE", name);
    }
    std::erase_if(variables, [&](const auto& each) { return each.first == name; });
    variables.emplace_back(name, join(statement.from(1), " "));
}

Variables read_variables(const Source& source, const Variables& overrides) {
    Variables variables;
    const auto take = [&](const Statement& statement) {
        if (statement.keyword == "VARIABLE") {
            add_variable(statement, variables);
        }
    };
    for_each_statement(source, take, never_verbatim);
    for (const auto& [name, value] : overrides) {
        if (const auto found = std::ranges::find(variables, name, &Variables::value_type::first);
            found != variables.end()) {
            found->second = value;
        }
    }
    return variables;
}

void add_target(const Statement& statement, Installation& installation) {
    statement.expect(2, 2, "FOLDER NAME");
    const fs::path folder = fs::path(installation.plugin->folder) / "targets" / statement[0];
    const std::string name = uppered(statement[1]);
    if (std::error_code absent; !fs::is_directory(folder, absent)) {
        throw InputError("there is no folder targets/{}", statement[0]);
    }
    if (std::ranges::find(installation.targets, name, &Location::target) != installation.targets.end()) {
        throw InputError("there is a target {} already", name);
    }
    if (installation.targets.size() == max_targets) {
        throw InputError("more than the limit of {} targets", max_targets);
    }
    installation.targets.push_back({.target = name, .folder = folder, .plugin = installation.plugin});
}

void read_targets(Installation& installation) {
    bool is_in_target = false;
    const auto take = [&](const Statement& statement) {
        is_in_target = statement.keyword == "TARGET" || (is_in_target && !starts_block(statement.keyword));
        if (statement.keyword == "TARGET") {
            add_target(statement, installation);
        } else if (statement.keyword == "DISABLE_ERB" && is_in_target) {
            std::optional<std::vector<std::string>>& exempt = installation.targets.back().erb_exempt;
            exempt = exempt.value_or(std::vector<std::string>{});
            std::ranges::copy(statement.from(0), std::back_inserter(*exempt));
        }
    };
    for_each_statement(installation.settings, take, never_verbatim);
}

// A plugin's root: the targets that it declares. A folder that has no target of its own name stays within reach
// under that name, as it is in any folder of targets.
std::vector<Location> with_folders(const Installation& installation) {
    std::vector<Location> locations = installation.targets;
    const fs::path targets = fs::path(installation.plugin->folder) / "targets";
    std::error_code absent;
    for (const fs::directory_entry& entry : fs::directory_iterator(targets, absent)) {
        const std::string name = entry.path().filename();
        const auto has_name = [&](const Location& each) { return iequals(each.target, name); };
        const auto is_from_it = [&](const Location& each) { return each.folder == entry.path(); };
        if (!fs::is_directory(entry.path() / "cmd_tlm", absent) || std::ranges::any_of(locations, has_name)) {
            continue;
        }
        const bool is_renamed = std::ranges::any_of(installation.targets, is_from_it);
        locations.push_back({name, entry.path(), "", is_renamed, is_renamed ? nullptr : installation.plugin});
    }
    std::stable_sort(locations.begin() + std::ssize(installation.targets), locations.end(),
                     [](const Location& a, const Location& b) { return a.target < b.target; });
    return locations;
}

}  // namespace

bool is_plugin(const std::string& folder) { return path_exists(folder + "/plugin.txt"); }

bool starts_block(std::string_view keyword) {
    constexpr std::array blocks{"TARGET", "INTERFACE", "ROUTER", "MICROSERVICE", "TOOL", "WIDGET", "SCRIPT_ENGINE"};
    return std::ranges::find(blocks, keyword) != blocks.end();
}

Installation read_plugin(const std::string& folder, const Variables& overrides, Ruby& ruby) {
    const auto plugin = std::make_shared<Plugin>(Plugin{real_path(folder)});
    Installation installation{.plugin = plugin};
    try {
        installation.settings = read_source(plugin->folder + "/plugin.txt");
        plugin->variables = read_variables(installation.settings, overrides);
        const RubyScope scope{.folder = plugin->folder, .is_openc3 = true, .plugin = plugin};
        plugin->runs_ruby = !substitute_names(installation.settings.text, scope);
        ruby.expand(installation.settings, scope);
    } catch (const InputError& fault) {
        throw UsageError("{}", fault.what());
    }
    installation.settings.joins_strings = true;
    read_targets(installation);
    return installation;
}

std::vector<Location> find_with_plugins(const std::string& path, const Variables& overrides, Ruby& ruby) {
    const fs::path real = real_path(path);
    const fs::path root = real.filename() == "targets" ? real.parent_path() : real;
    if (is_plugin(root) && path_exists(root / "targets")) {
        return with_folders(read_plugin(root, overrides, ruby));
    }
    std::vector<Location> locations = find_definitions(path);
    const fs::path targets = real_path(locations.at(0).folder).parent_path();
    if (locations.size() == 1 && targets.filename() == "targets" && is_plugin(targets.parent_path())) {
        locations[0].plugin = read_plugin(targets.parent_path(), overrides, ruby).plugin;
    }
    return locations;
}

}  // namespace groundpipe::dictionary
