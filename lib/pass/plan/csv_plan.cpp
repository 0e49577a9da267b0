#include "pass/plan/csv_plan.hpp"

#include <csv.h>

#include <algorithm>
#include <array>
#include <utility>

#include "base/text.hpp"

namespace groundpipe::pass {
namespace {

enum Column : std::size_t {
    command,
    tsexec,
    tsexec_date,
    tsexec_time,
    tssent,
    response_file,
    comment,
    column_count
};

constexpr std::array<std::pair<std::string_view, Column>, 12> column_names{{{"command", command},
                                                                            {"telecommand", command},
                                                                            {"tsexec", tsexec},
                                                                            {"tsexec_date", tsexec_date},
                                                                            {"tsexec_time", tsexec_time},
                                                                            {"tssent", tssent},
                                                                            {"resp_fname", response_file},
                                                                            {"log_filename", response_file},
                                                                            {"comment", comment},
                                                                            {"comments", comment},
                                                                            {"note", comment},
                                                                            {"notes", comment}}};

// Without blanks, no-break spaces, and the ="..." that keeps a long number from being rounded.
std::string_view tidy(std::string_view cell) {
    constexpr std::string_view no_break_space = "\xC2\xA0";
    cell = trim(cell);
    while (consume(cell, no_break_space) || cell.ends_with(no_break_space)) {
        cell = trim(cell.substr(0, cell.size() - (cell.ends_with(no_break_space) ? no_break_space.size() : 0)));
    }
    return cell.size() > 2 && cell.starts_with("=\"") && cell.ends_with('"') ? cell.substr(2, cell.size() - 3)
                                                                             : cell;
}

// "tsexec Date (UTC)" is tsexec_date.
std::string heading_of(std::string_view cell) {
    std::string name = lowered(tidy(cell));
    std::erase(name, '"');
    name = trim(std::string_view(name).substr(0, name.find("(utc)")));
    std::replace_if(name.begin(), name.end(), [](char c) { return c == ' ' || c == '-'; }, '_');
    return name;
}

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
    : listener_(listener), parser_(new csv_parser{}, release) {
    csv_init(parser_.get(), CSV_STRICT);
    csv_set_delim(parser_.get(), separator == '\n' ? '\0' : separator);
    csv_set_space_func(parser_.get(), [](unsigned char c) { return c == ' ' ? 1 : 0; });
}

void CsvPlan::take(const Line& line) {
    if (!parser_ || (line_ == 0 && (trim(line.text).empty() || trim(line.text).starts_with('#')))) {
        return;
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

void CsvPlan::finish() {
    if (parser_ && line_ != 0) {
        listener_.fault(line_, "a quote is opened and never closed");
    }
}

void CsvPlan::read_header() {
    for (const std::string& cell : cells_) {
        const std::string name = heading_of(cell);
        const auto* known = std::find_if(column_names.begin(), column_names.end(),
                                         [&](const auto& each) { return each.first == name; });
        const Column column = known != column_names.end() ? known->second : column_count;
        if (column < comment && std::find(columns_.begin(), columns_.end(), column) != columns_.end()) {
            listener_.fault(line_, fmt::format("the column {} appears twice", quote(cell)));
        }
        columns_.push_back(column);
        if (column == column_count && !name.empty()) {
            report_unknown(name);
        }
    }
}

// A column of times that went unread would make its commands run at once.
void CsvPlan::report_unknown(const std::string& name) const {
    const std::string hint =
        did_you_mean(name, {"tsexec", "tsexec_date", "tsexec_time", "tssent", "resp_fname", "log_filename"});
    const std::array timely{"time", "date", "exec", "when", "sent", "arg", "param"};
    if (!hint.empty() ||
        std::any_of(timely.begin(), timely.end(), [&](const char* word) { return contains(name, word); })) {
        listener_.fault(line_, fmt::format("unknown column {}{}", quote(name),
                                           hint.empty() ? "; times go in tsexec, notes in comment" : hint));
    } else {
        listener_.warning(line_, fmt::format("the column {} is ignored", quote(name)));
    }
}

void CsvPlan::read_row() {
    std::array<std::string_view, column_count + 1> values;
    for (std::size_t i = 0; i < cells_.size(); ++i) {
        if (i < columns_.size()) {
            values[columns_[i]] = tidy(cells_[i]);
        } else if (!tidy(cells_[i]).empty()) {
            return listener_.fault(
                line_, "the row has more cells than the header; put a cell that holds the separator in quotes");
        }
    }
    const bool split_time = !values[tsexec_date].empty() || !values[tsexec_time].empty();
    const bool tagged =
        split_time || !values[tsexec].empty() || !values[tssent].empty() || !values[response_file].empty();
    if (values[command].starts_with('#') || (values[command].empty() && !tagged)) {
        return;
    }
    if (split_time && (values[tsexec_date].empty() || values[tsexec_time].empty() || !values[tsexec].empty())) {
        return listener_.fault(line_, "give either tsexec, or both tsexec_date and tsexec_time");
    }
    const std::string joined = fmt::format("{} {}", values[tsexec_date], values[tsexec_time]);
    listener_.row(
        {line_, values[command], split_time ? joined : values[tsexec], values[tssent], values[response_file]});
}

}  // namespace groundpipe::pass
