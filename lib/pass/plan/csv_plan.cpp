#include "pass/plan/csv_plan.hpp"

#include <csv.h>

#include <algorithm>
#include <array>
#include <utility>

#include "base/text.hpp"
#include "base/time.hpp"
#include "pass/plan/columns.hpp"
#include "pass/plan/sheet.hpp"
#include "pass/plan/titles.hpp"

namespace groundpipe::pass {
namespace {

void release(csv_parser* parser) {
    csv_free(parser);
    delete parser;
}

}  // namespace

std::optional<char> CsvPlan::header_separator(std::string_view line) {
    for (const char separator : {'\n', ',', ';', '\t', '|'}) {
        for (const std::string_view cell : split(line, separator)) {
            if (const std::string name = heading_of(cell); name == "command" || name == "telecommand") {
                return separator;
            }
        }
    }
    return std::nullopt;
}

CsvPlan::CsvPlan(char separator, const PlanListener& listener)
    : listener_(listener), parser_(new csv_parser{}, release), separator_(separator) {
    csv_init(parser_.get(), CSV_STRICT);
    csv_set_delim(parser_.get(), separator == '\n' ? '\0' : separator);
    csv_set_space_func(parser_.get(), [](unsigned char c) { return c == ' ' ? 1 : 0; });
}

CsvPlan::CsvPlan(CsvPlan&& other) noexcept = default;
CsvPlan::~CsvPlan() = default;

void CsvPlan::take_head(std::span<const std::string> lines) {
    above_ = read_loosely(lines, separator_);
    if (above_.empty()) {
        return;
    }
    // The header begins on an earlier line if a heading has a line break in it.
    const std::size_t header_line = above_.back().line;
    above_.pop_back();
    for (std::size_t number = header_line; number <= lines.size(); ++number) {
        take({.text = lines[number - 1], .number = number});
    }
}

void CsvPlan::take(const Line& line) {
    const bool between_rows = line_ == 0;
    if (!parser_ || (between_rows && trim(line.text).empty())) {
        return;
    }
    if (between_rows && trim(line.text).starts_with('#')) {
        return take_marked(line);
    }
    line_ = line_ == 0 ? line.number : line_;
    // The callbacks only collect, since no exception may pass through C.
    const auto on_cell = [](void* data, std::size_t size, void* self) {
        static_cast<CsvPlan*>(self)->cells_.emplace_back(size > 0 ? static_cast<const char*>(data) : "", size);
    };
    const auto on_row = [](int, void* self) { static_cast<CsvPlan*>(self)->row_ended_ = true; };
    const std::string text = std::string(line.text) + '\n';
    // Set, as libcsv otherwise grows a long cell 128 bytes at a time.
    csv_set_blk_size(parser_.get(), std::max<std::size_t>(csv_get_buffer_size(parser_.get()), 128));
    if (csv_parse(parser_.get(), text.data(), text.size(), on_cell, on_row, this) != text.size()) {
        parser_.reset();
        listener_.fault(line.number,
                        "a quote is out of place; in CSV, quote the whole cell and double the quotes in it");
    } else if (std::exchange(row_ended_, false)) {
        columns_.empty() ? read_header() : read_row();
        cells_.clear();
        line_ = 0;
    }
}

// A line that starts with # is a comment, but in a first column of notes it may as well be a row's number.
void CsvPlan::take_marked(const Line& line) {
    const std::array lines{std::string(line.text)};
    std::vector<std::string> cells = read_loosely(lines, separator_).front().cells;
    cells.resize(columns_.size());
    const auto place = std::find(columns_.begin(), columns_.end(), column::command);
    const std::string_view command = place != columns_.end() ? tidy(cells[place - columns_.begin()]) : "";
    if (command.empty() || is_comment(command)) {
        return;
    }
    const std::string_view first = tidy(cells.front());
    if (!is_comment(first)) {
        listener_.fault(line.number, fmt::format("{} is a spreadsheet's error; mend the formula", quote(first)));
    } else if (columns_.front() >= column::comment) {
        listener_.fault(line.number, fmt::format("the row starts with #, but holds {}; take the # out to build it, "
                                                 "or put one before the command to leave it out",
                                                 quote(command)));
    } else {
        listener_.warning(
            line.number,
            fmt::format("the row starts with #, so {} is left out; to say that is meant, put # before the command",
                        quote(command)));
    }
}

void CsvPlan::finish() {
    if (parser_ && line_ != 0) {
        listener_.fault(line_, "a quote is opened and never closed");
    }
    if (sheet_) {
        sheet_->finish();
    }
}

void CsvPlan::read_header() {
    headings_ = cells_;
    columns_ = read_columns(headings_, line_, listener_);
    const auto has = [&](column::Kind kind) {
        return std::find(columns_.begin(), columns_.end(), kind) != columns_.end();
    };
    if (!has(column::command)) {
        listener_.fault(line_, "the header has no column named command");
    }
    if (has(column::mode)) {
        sheet_ = std::make_unique<Sheet>(above_, line_, listener_);
        return;
    }
    for (const CsvRow& row : above_) {
        check_title(row, listener_);
    }
}

// Reports a filled cell that would go unread. Returns whether its row can still be built.
bool CsvPlan::check_cell(std::size_t index) {
    const std::string_view cell = tidy(cells_[index]);
    if (cell.empty()) {
        return true;
    }
    if (index >= columns_.size()) {
        listener_.fault(line_,
                        "the row has more cells than the header; put a cell that holds the separator in quotes");
        return false;
    }
    if (columns_[index] == column::multiplier && cell != "0") {
        listener_.fault(line_, fmt::format("{} is filled, but only a planning sheet, with Mode and tsexec Start, "
                                           "repeats a command; write a row for each",
                                           quote(headings_[index])));
        return false;
    }
    if (columns_[index] != column::command && contains(cells_[index], "\n")) {
        check_swallowed_rows(cells_[index]);
    }
    if (columns_[index] != column::unnamed) {
        return true;
    }
    const std::string message = fmt::format("{} is in column {}, which has no heading", quote(cell), index + 1);
    // A sheet's row without its times is refused anyway.
    if (!sheet_ && looks_like_time(cell)) {
        listener_.fault(line_, message + "; times go in tsexec, notes in comment");
        return false;
    }
    listener_.warning(line_, message + ", and is ignored");
    return true;
}

bool CsvPlan::looks_like_command(std::string_view cell) const {
    const bool has_call_form = cell.ends_with(')') && listener_.is_command && listener_.is_command(cell);
    std::string_view rest = cell;
    const bool is_one_name = !take_while(rest, is_word).empty() && (rest.empty() || rest.front() == '(');
    return cell.starts_with("CTS1+") || has_call_form || (is_one_name && (!rest.empty() || contains(cell, "_")));
}

// A lone quote, such as a ditto mark, opens a cell that runs on to the next one.
void CsvPlan::check_swallowed_rows(std::string_view cell) const {
    const auto place = std::find(columns_.begin(), columns_.end(), column::command) - columns_.begin();
    for (const std::string_view line : split(cell, '\n')) {
        const std::vector<std::string_view> cells = split(line, separator_);
        const bool is_row = cells.size() == columns_.size() && cells.size() > 1 && place < std::ssize(cells);
        const bool ends_in_quoted_cell = is_row && tidy(cells.back()).empty();
        if (is_row && (ends_in_quoted_cell || looks_like_command(tidy(cells[place])))) {
            listener_.warning(line_,
                              fmt::format("a quoted cell runs over what looks like a row, so {} is not built; "
                                          "take out any lone quote",
                                          quote(tidy(cells[place]))));
        }
    }
}

// A value that is one column too far along would be taken for a note.
void CsvPlan::check_note(std::span<const std::string_view> values) const {
    const std::string_view note = values[column::comment];
    const bool has_time = sheet_ || !values[column::tsexec].empty() || !values[column::tsexec_time].empty();
    const bool is_time =
        parse_iso_time(note) || (looks_like_time(note) && !contains(note, " ") && !is_digit(note[0]));
    if (values[column::command].empty() && looks_like_command(note)) {
        listener_.warning(line_, fmt::format("{} is in a column of notes, so it is not built", quote(note)));
    } else if (!values[column::command].empty() && !has_time && is_time) {
        listener_.warning(
            line_,
            fmt::format("{} is in a column of notes, so the command has no time and runs at once", quote(note)));
    }
}

void CsvPlan::read_row() {
    std::array<std::string_view, column::count> values;
    for (std::size_t index = 0; index < std::min(cells_.size(), columns_.size()); ++index) {
        values[columns_[index]] = tidy(cells_[index]);
    }
    const std::string_view command = values[column::command];
    if (is_comment(command)) {
        return;
    }
    for (std::size_t index = 0; index < cells_.size(); ++index) {
        if (!check_cell(index)) {
            return;
        }
    }
    if (!values[column::comment].empty()) {
        check_note(values);
    }
    if (std::all_of(values.begin(), values.begin() + column::comment,
                    [](std::string_view cell) { return cell.empty(); })) {
        return;
    }
    if (command.starts_with('#')) {
        listener_.fault(line_, fmt::format("{} is a spreadsheet's error; mend the formula", quote(command)));
    } else if (iequals(command, "command") || iequals(command, "telecommand")) {
        listener_.fault(line_, "this is a second header; a plan has one");
    } else if (contains(command, "\n")) {
        listener_.fault(line_, "the command's cell has several lines; give each command a row");
    } else if (sheet_) {
        sheet_->add({line_, values[column::mode], values[column::tssent], values[column::tsexec_start],
                     values[column::tsexec_end], values[column::interval], command, values[column::response_file],
                     values[column::repeat], values[column::random]});
    } else {
        read_plain_row(values);
    }
}

void CsvPlan::read_plain_row(std::span<const std::string_view> values) const {
    const std::string_view date = values[column::tsexec_date];
    const std::string_view time = values[column::tsexec_time];
    const bool split_time = !date.empty() || !time.empty();
    if (split_time && (date.empty() || time.empty() || !values[column::tsexec].empty())) {
        return listener_.fault(line_, "give either tsexec, or both tsexec_date and tsexec_time");
    }
    const std::string joined = fmt::format("{} {}", date, time);
    const std::string_view tsexec = split_time ? std::string_view(joined) : values[column::tsexec];
    listener_.row({line_, values[column::command], tsexec, values[column::tssent], values[column::response_file]});
}

}  // namespace groundpipe::pass
