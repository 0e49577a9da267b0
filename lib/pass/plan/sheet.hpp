// The FrontierSat operators' planning sheet: labels such as Start UTC, then Single and Interval rows.
#pragma once

#include "pass/plan/cells.hpp"
#include "pass/plan/plan.hpp"
#include "pass/plan/sheet_order.hpp"

namespace groundpipe::pass {

struct SheetRow {
    std::size_t line = 0;
    std::string_view mode;
    std::string_view tssent;
    std::string_view start;
    std::string_view end;
    std::string_view interval;
    std::string_view command;
    std::string_view response_file;
    std::string_view repeat;
    std::string_view random;
};

/// Holds the rows until finish(), since their lines go in order of tssent.
class Sheet {
public:
    /// `above` are the rows above the header, which is on `header_line`.
    Sheet(std::span<const CsvRow> above, std::size_t header_line, const PlanListener& listener);

    /// Whether a line begins with one of the labels that stand above the table.
    [[nodiscard]] static bool starts_with_label(std::string_view line);

    void add(const SheetRow& row);
    void finish() const;

private:
    struct Entry {
        std::size_t line;
        std::string command;
        std::string response_file;
    };

    void read_labels(std::span<const CsvRow> above, std::size_t header_line);
    [[nodiscard]] RowTiming read_single(const SheetRow& row) const;
    [[nodiscard]] RowTiming read_interval(const SheetRow& row) const;
    [[nodiscard]] Millis read_time(std::string_view column, std::string_view cell) const;
    void report_unused(const SheetRow& row, std::string_view column, std::string_view cell) const;
    [[nodiscard]] std::string with_date(std::string_view cell) const;

    const PlanListener& listener_;
    /// YYYY-MM-DD, or empty after a fault in the labels.
    std::string date_;
    Millis start_ = 0;
    std::vector<Entry> entries_;
    std::vector<RowTiming> timings_;
    std::size_t line_count_ = 0;
};

}  // namespace groundpipe::pass
