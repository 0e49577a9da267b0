// Plans: lines of `[WHEN] COMMAND`, or a spreadsheet's CSV with a header.
#pragma once

#include <functional>
#include <string>

#include "base/error.hpp"
#include "base/file.hpp"

namespace groundpipe::pass {

inline constexpr std::size_t max_plan_size = 128U << 20U;
inline constexpr std::size_t max_plan_commands = 1'000'000;

/// A command as typed, with the times and tags that stood beside it.
struct PlanRow {
    std::size_t line = 0;
    std::string_view command;
    std::string_view tsexec;
    std::string_view tssent;
    std::string_view response_file;
};

struct PlanListener {
    std::function<void(const PlanRow&)> row;
    std::function<void(std::size_t line, const std::string& message)> fault;
    std::function<void(std::size_t line, const std::string& message)> warning;
};

/// The file as UTF-8 with LF endings. Throws InputError as soon as a line or the whole passes its limit.
[[nodiscard]] std::string read_plan_text(const File& file);

void parse_plan(std::string_view text, const PlanListener& listener);

/// Returns false, having done nothing, if the text has no CSV header.
bool parse_csv_plan(std::string_view text, const PlanListener& listener);

/// Splits the WHEN off a line.
[[nodiscard]] PlanRow split_when(std::string_view line);

}  // namespace groundpipe::pass
