// The cells of a spreadsheet's CSV.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace groundpipe::pass {

struct CsvRow {
    /// Where the row begins, counted from 1.
    std::size_t line = 0;
    std::vector<std::string> cells;
};

/// Without blanks, no-break spaces, and the ="..." that keeps a long number from being rounded.
[[nodiscard]] std::string_view tidy(std::string_view cell);

/// "tsexec Date (UTC)" is tsexec_date.
[[nodiscard]] std::string heading_of(std::string_view cell);

/// Whether the cell begins as a date, a time of day, AOS or +DURATION does.
[[nodiscard]] bool looks_like_time(std::string_view cell);

/// Whether the cell is a comment, and not what a spreadsheet shows for a broken formula.
[[nodiscard]] bool is_comment(std::string_view cell);

/// Splits lines that need not be valid CSV, such as titles. A separator of '\n' means a single column.
[[nodiscard]] std::vector<CsvRow> read_loosely(std::span<const std::string> lines, char separator);

}  // namespace groundpipe::pass
