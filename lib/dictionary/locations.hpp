// Where COSMOS keeps definition files.
#pragma once

#include "dictionary/model.hpp"
#include "dictionary/statements.hpp"

namespace groundpipe::dictionary {

class Ruby;

/// A target's folder, or one file.
struct Location {
    /// The name that its packets get; empty where each definition names its own.
    std::string target;
    std::string folder;
    std::string file;
    /// A further name, from system.txt, for a target that is listed under its folder's.
    bool alias = false;
    /// Set for a target of an OpenC3 plugin.
    std::shared_ptr<const Plugin> plugin;
    std::optional<std::vector<std::string>> erb_exempt;
};

/// What `path` holds, whether it is a file, a target, a folder of targets or a project. Throws UsageError.
[[nodiscard]] std::vector<Location> find_definitions(const std::string& path);

struct Contents {
    RubyScope scope;
    std::vector<std::string> files;
};

/// The files to read, in order, and the Ruby that they may use.
[[nodiscard]] Contents list_contents(const Location& location, Ruby& ruby);

/// The file of a class in the scope's lib folders, or "". `name` may lack its .rb or .py.
[[nodiscard]] std::string find_script(const RubyScope& scope, const std::string& name);

/// A file as UTF-8 with LF endings, before ERB.
[[nodiscard]] Source read_source(const std::string& path);

}  // namespace groundpipe::dictionary
