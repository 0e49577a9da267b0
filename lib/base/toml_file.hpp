// Reads the TOML files that people write. Every failure is a UsageError with the file and line.
#pragma once

#define TOML_HEADER_ONLY 0
#define TOML_ENABLE_FORMATTERS 0
// toml++ 3.3 asserts on some faulty input, such as the heading [!], which it otherwise goes on to report.
#define TOML_ASSERT(condition) static_cast<void>(0)
#include <toml++/toml.h>

#include <string>

namespace groundpipe {

inline constexpr std::size_t max_toml_size = 1U << 20U;

[[nodiscard]] toml::table read_toml(const std::string& path);
[[nodiscard]] toml::table parse_toml(std::string_view text, const std::string& name);

/// In lower case, with underscores for hyphens.
[[nodiscard]] std::string plain_key(std::string_view key);

/// A path that stands in the file at `file_path`, so that it means the same from any working folder.
[[nodiscard]] std::string anchored(const std::string& value, const std::string& file_path);

[[nodiscard]] std::string home_folder();

}  // namespace groundpipe
