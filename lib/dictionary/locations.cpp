#include "dictionary/locations.hpp"

#include <algorithm>
#include <filesystem>

#include "base/encoding.hpp"
#include "base/error.hpp"
#include "base/file.hpp"
#include "base/text.hpp"
#include "dictionary/ruby.hpp"

namespace groundpipe::dictionary {
namespace {

namespace fs = std::filesystem;

constexpr bool never_verbatim = false;

bool is_folder(const fs::path& path) {
    std::error_code absent;
    return fs::is_directory(path, absent);
}

bool is_target(const fs::path& folder) {
    return is_folder(folder / "cmd_tlm") || path_exists(folder / "target.txt");
}

fs::path full_path(const fs::path& path) {
    const fs::path full = fs::absolute(path).lexically_normal();
    return full.has_filename() ? full : full.parent_path();
}

// SYSTEM's files, like loose ones, may define packets of any target.
Location target_at(const fs::path& folder, const std::string& file = "") {
    const std::string name = full_path(folder).filename();
    return {iequals(name, "SYSTEM") ? "" : name, folder, file};
}

template <typename Iterator>
std::vector<std::string> sorted_entries(const fs::path& folder) {
    std::vector<std::string> paths;
    try {
        for (const auto& entry : Iterator(folder)) {
            if (!entry.path().filename().string().starts_with('.')) {
                paths.push_back(entry.path());
            }
        }
    } catch (const fs::filesystem_error& fault) {
        throw UsageError("cannot read {}: {}", folder.string(), fault.code().message());
    }
    std::sort(paths.begin(), paths.end());
    return paths;
}

bool is_definition(const fs::path& path) {
    return iequals(path.extension().string(), ".txt") && !path.filename().string().starts_with('_') &&
           !is_folder(path);
}

// DECLARE_TARGET FOLDER NAME, for the folders that are present.
void add_declared(const fs::path& targets, std::vector<Location>& found) {
    const fs::path system = targets / ".." / "system" / "system.txt";
    if (!path_exists(system)) {
        return;
    }
    const auto declare = [&](const Statement& statement) {
        if (statement.keyword != "DECLARE_TARGET" || statement.words.empty() ||
            !is_target(targets / statement[0])) {
            return;
        }
        const fs::path folder = full_path(targets / statement[0]);
        const std::string given = statement.optional(1);
        const std::string name = given.empty() || iequals(given, "nil") ? folder.filename().string() : given;
        const auto any = [&](auto matches) { return std::any_of(found.begin(), found.end(), matches); };
        if (!iequals(name, "SYSTEM") && !any([&](const Location& known) { return iequals(known.target, name); })) {
            found.push_back(
                {name, folder, "", any([&](const Location& known) { return full_path(known.folder) == folder; })});
        }
    };
    for_each_statement(read_source(system), declare, never_verbatim);
}

std::vector<Location> targets_in(const fs::path& folder) {
    std::vector<Location> found;
    for (const std::string& entry : sorted_entries<fs::directory_iterator>(folder)) {
        if (is_target(entry)) {
            found.push_back(target_at(entry));
        }
    }
    if (!found.empty()) {
        add_declared(folder, found);
    }
    return found;
}

}  // namespace

std::vector<Location> find_definitions(const std::string& path) {
    if (!is_folder(path)) {
        if (!path_exists(path)) {
            throw UsageError("cannot read the definitions {}: no such file or folder", path);
        }
        const fs::path parent = full_path(path).parent_path();
        return {parent.filename() == "cmd_tlm" ? target_at(parent.parent_path(), path)
                                               : Location{"", parent, path}};
    }
    if (is_target(path) || full_path(path).filename() == "cmd_tlm") {
        return {target_at(is_target(path) ? fs::path(path) : full_path(path).parent_path())};
    }
    for (const char* inner : {"config/targets", "targets", "cosmos/config/targets", ""}) {
        if (const fs::path folder = fs::path(path) / inner; is_folder(folder)) {
            if (auto found = targets_in(folder); !found.empty()) {
                return found;
            }
        }
    }
    std::vector<Location> loose;
    for (const std::string& entry : sorted_entries<fs::directory_iterator>(path)) {
        if (is_definition(entry)) {
            loose.push_back({"", path, entry});
        }
    }
    if (loose.empty()) {
        throw UsageError("{} holds no COSMOS definitions: no .txt file, cmd_tlm folder or targets", path);
    }
    return loose;
}

Contents list_contents(const Location& location, Ruby& ruby) {
    const fs::path folder = location.folder;
    const std::string own_name =
        location.file.empty() ? full_path(folder).filename() : fs::path(location.file).stem();
    Contents contents{{uppered(location.target.empty() ? own_name : location.target), full_path(folder), {}}, {}};
    contents.scope.is_openc3 = location.plugin != nullptr;
    contents.scope.plugin = location.plugin;
    contents.scope.erb_exempt = location.erb_exempt;
    if (path_exists(folder / "target.txt")) {
        Source settings = read_source(folder / "target.txt");
        ruby.expand(settings, contents.scope);
        const auto apply = [&](const Statement& statement) {
            if (statement.keyword == "REQUIRE") {
                statement.expect(1, 1, "FILE.rb");
                contents.scope.required.push_back(statement[0]);
            } else if (statement.keyword == "LANGUAGE") {
                statement.expect(1, 1, "ruby|python");
                contents.scope.language = static_cast<Language>(index_of(statement[0], {"ruby", "python"}));
                contents.scope.is_openc3 = true;
            } else if (statement.keyword == "COMMANDS" || statement.keyword == "TELEMETRY") {
                statement.expect(1, 1, "FILE");
                const std::string path = folder / "cmd_tlm" / statement[0];
                if (std::find(contents.files.begin(), contents.files.end(), path) == contents.files.end()) {
                    contents.files.push_back(path);
                }
            }
        };
        for_each_statement(settings, apply, never_verbatim);
    }
    if (!location.file.empty()) {
        contents.files = {location.file};
    } else if (contents.files.empty() && is_folder(folder / "cmd_tlm")) {
        contents.files = sorted_entries<fs::recursive_directory_iterator>(folder / "cmd_tlm");
        std::erase_if(contents.files, [](const std::string& path) { return !is_definition(path); });
    }
    return contents;
}

std::string find_script(const RubyScope& scope, const std::string& name) {
    const fs::path folder = full_path(scope.folder);
    fs::path root = folder.parent_path().filename() == "targets" ? folder.parent_path().parent_path() : folder;
    root = root.filename() == "config" ? root.parent_path() : root;
    const bool prefers_python = scope.language == Language::python;
    const bool has_ending = name.ends_with(".rb") || name.ends_with(".py");
    for (const fs::path& place : {folder / "lib", root / "lib", folder}) {
        for (const char* ending : {prefers_python ? ".py" : ".rb", prefers_python ? ".rb" : ".py"}) {
            const fs::path path = place / (has_ending ? name : name + ending);
            if (path_exists(path)) {
                return path;
            }
        }
    }
    return "";
}

Source read_source(const std::string& path) {
    const std::string text = decode_text(File::open_input(path).read_all(max_definition_size));
    Source source{path, {}, {}};
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text[i] != '\r' || text[i + 1] != '\n') {
            source.text += text[i] == '\r' ? '\n' : text[i];
        }
    }
    return source;
}

}  // namespace groundpipe::dictionary
