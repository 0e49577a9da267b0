// Rows of CSV, as spreadsheets save it.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace groundpipe {

struct CsvRow {
    /// Where the row begins, counted from 1.
    std::size_t line = 0;
    std::vector<std::string> cells;
};

/// Whether the cell is a comment, and not what a spreadsheet shows for a broken formula.
[[nodiscard]] bool is_comment(std::string_view cell);

/// Splits lines that need not be valid CSV, such as titles. A separator of '\n' means a single column.
[[nodiscard]] std::vector<CsvRow> read_loosely(std::span<const std::string> lines, char separator);

}  // namespace groundpipe
