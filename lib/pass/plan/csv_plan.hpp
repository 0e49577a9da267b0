#pragma once

#include <optional>
#include <span>

#include "pass/plan/plan.hpp"

struct csv_parser;

namespace groundpipe {
struct CsvRow;
}

namespace groundpipe::pass {

class Sheet;

/// A plan saved by a spreadsheet, line by line from its header.
class CsvPlan {
public:
    /// The separator, or a newline for a single column; nothing if the line is no header.
    [[nodiscard]] static std::optional<char> header_separator(std::string_view line);

    CsvPlan(char separator, const PlanListener& listener);
    CsvPlan(CsvPlan&& other) noexcept;
    ~CsvPlan();

    /// Takes the first lines of a file: any titles and labels, and last the line that was found to be a header.
    void take_head(std::span<const std::string> lines);
    void take(const Line& line);
    void finish();

private:
    void read_header();
    void take_marked(const Line& line);
    [[nodiscard]] bool looks_like_command(std::string_view cell) const;
    void check_swallowed_rows(std::string_view cell) const;
    void check_note(std::span<const std::string_view> values) const;
    void read_row();
    [[nodiscard]] bool check_cell(std::size_t index);
    void read_plain_row(std::span<const std::string_view> values) const;

    const PlanListener& listener_;
    /// Gone after a fault that leaves the rest unreadable.
    std::unique_ptr<csv_parser, void (*)(csv_parser*)> parser_;
    std::vector<std::size_t> columns_;
    std::vector<std::string> cells_;
    bool row_ended_ = false;
    /// Where the row being read began, or 0 between rows.
    std::size_t line_ = 0;
    char separator_;
    std::vector<std::string> headings_;
    /// The rows above the header.
    std::vector<CsvRow> above_;
    std::unique_ptr<Sheet> sheet_;
};

}  // namespace groundpipe::pass
