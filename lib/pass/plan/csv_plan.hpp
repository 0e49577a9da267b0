#pragma once

#include <optional>

#include "pass/plan/plan.hpp"

struct csv_parser;

namespace groundpipe::pass {

/// A plan saved by a spreadsheet, line by line from its header.
class CsvPlan {
public:
    /// The separator, or a newline for a single column; nothing if the line is no header.
    [[nodiscard]] static std::optional<char> header_separator(std::string_view line);

    CsvPlan(char separator, const PlanListener& listener);

    void take(const Line& line);
    void finish();

private:
    void read_header();
    void report_unknown(const std::string& name) const;
    void read_row();

    const PlanListener& listener_;
    /// Gone after a fault that leaves the rest unreadable.
    std::unique_ptr<csv_parser, void (*)(csv_parser*)> parser_;
    std::vector<std::size_t> columns_;
    std::vector<std::string> cells_;
    bool row_ended_ = false;
    /// Where the row being read began, or 0 between rows.
    std::size_t line_ = 0;
};

}  // namespace groundpipe::pass
