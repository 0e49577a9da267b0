#include "base/toml_file.hpp"

#include <pwd.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include "base/encoding.hpp"
#include "base/error.hpp"
#include "base/file.hpp"
#include "base/text.hpp"

namespace groundpipe {

toml::table read_toml(const std::string& path) {
    try {
        std::string text = decode_text(File::open_input(path).read_all(max_toml_size));
        if (!contains(text, "\n")) {
            std::replace(text.begin(), text.end(), '\r', '\n');
        }
        return parse_toml(text, path);
    } catch (const InputError& fault) {
        throw UsageError("{}", fault.what());
    }
}

toml::table parse_toml(std::string_view text, const std::string& name) {
    try {
        return toml::parse(text);
    } catch (const toml::parse_error& fault) {
        throw UsageError("{}:{}: {} (the file is TOML in UTF-8: text goes in quotes)", name,
                         fault.source().begin.line, fault.description());
    }
}

std::string plain_key(std::string_view key) {
    std::string name = lowered(key);
    std::replace(name.begin(), name.end(), '-', '_');
    return name;
}

std::string anchored(const std::string& value, const std::string& file_path) {
    if (value.starts_with("~/")) {
        return home_folder() + value.substr(1);
    }
    return value.starts_with('/') || value.empty() ? value : parent_of(file_path) + "/" + value;
}

std::string home_folder() {
    if (const char* path = std::getenv("HOME"); path != nullptr && *path != '\0') {
        return path;
    }
    const passwd* user = ::getpwuid(::geteuid());
    return user != nullptr ? user->pw_dir : "";
}

}  // namespace groundpipe
