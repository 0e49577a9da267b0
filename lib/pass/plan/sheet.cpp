#include "pass/plan/sheet.hpp"

#include <algorithm>
#include <map>

#include "base/text.hpp"
#include "base/time.hpp"
#include "pass/plan/titles.hpp"

namespace groundpipe::pass {
namespace {

constexpr Millis day = 24LL * 60 * 60 * 1000;
constexpr std::int64_t million = 1'000'000;

struct Label {
    std::size_t line = 0;
    std::string_view value;
};

std::string label_of(std::string_view cell) {
    std::string name = heading_of(cell);
    if (name.ends_with(':')) {
        name.pop_back();
    }
    const bool is_label = name == "start_utc" || name == "end_utc" || name == "date" || name == "notes";
    return is_label ? name : "";
}

// The midnight that begins the date as it is written, whatever time or zone follows.
std::optional<Millis> midnight_of(std::string_view text) {
    return parse_iso_time(fmt::format("{}T00:00", text.substr(0, text.find_first_of("Tt "))));
}

// A number such as 2 or 0.25, in millionths.
std::optional<std::int64_t> parse_millionths(std::string_view text) {
    std::string digits(take_while(text, is_digit));
    const std::string_view decimals = consume(text, ".") ? take_while(text, is_digit) : "";
    if (!text.empty() || (digits.empty() && decimals.empty()) || digits.size() > 9) {
        return std::nullopt;
    }
    digits += fmt::format("{:0<6.6}", decimals);
    return parse_int<std::int64_t>(digits);
}

bool is_nothing(std::string_view cell) {
    return cell.empty() || iequals(cell, "past") || parse_millionths(cell) == 0;
}

std::size_t read_count(std::string_view column, std::string_view cell) {
    const std::optional<std::int64_t> count = cell.empty() ? 0 : parse_millionths(cell);
    if (!count || *count % million != 0) {
        throw InputError("{}: {} is not a number of copies", column, quote(cell));
    }
    return static_cast<std::size_t>(*count / million);
}

// The guard is such a setting, and has to go in copies with no tssent.
bool is_harmless_twice(std::string_view command) {
    consume(command, "CTS1+");
    return command.starts_with("config_set_") || command.starts_with("hello_world");
}

// In microseconds.
std::int64_t read_step(std::string_view cell) {
    std::string_view rest = cell;
    const auto number = parse_millionths(take_while(rest, [](char c) { return is_digit(c) || c == '.'; }));
    const std::string unit = lowered(trim(rest));
    const bool is_one_word =
        std::none_of(unit.begin(), unit.end(), [](char c) { return is_blank(c) || is_digit(c); });
    const bool in_minutes = unit.starts_with("min");
    if (!number || !is_one_word || !(in_minutes || unit.starts_with("sec"))) {
        throw InputError("Interval: {} is not like 30 sec or 1.5 min", quote(cell));
    }
    const std::int64_t step = in_minutes ? *number * 60 : *number;
    if (step < 1000) {
        throw InputError("Interval: {} is less than a millisecond", quote(cell));
    }
    return step;
}

}  // namespace

Sheet::Sheet(std::span<const CsvRow> above, std::size_t header_line, const PlanListener& listener)
    : listener_(listener) {
    read_labels(above, header_line);
}

bool Sheet::starts_with_label(std::string_view line) {
    const auto is_separator = [](char c) { return c == ',' || c == ';' || c == '\t' || c == '|'; };
    take_while(line, [&](char c) { return is_separator(c) || c == '"'; });
    const std::string_view cell = take_while(line, [&](char c) { return !is_separator(c); });
    return !line.empty() && !label_of(cell).empty();
}

void Sheet::read_labels(std::span<const CsvRow> above, std::size_t header_line) {
    std::map<std::string, Label> labels;
    for (const CsvRow& row : above) {
        bool has_label = false;
        for (std::size_t index = 0; index + 1 < row.cells.size(); ++index) {
            const std::string name = label_of(row.cells[index]);
            const std::string_view value = tidy(row.cells[index + 1]);
            has_label = has_label || !name.empty();
            if (value.empty() || (name != "date" && name != "start_utc")) {
                continue;
            }
            if (!labels.try_emplace(name, Label{row.line, value}).second) {
                return listener_.fault(row.line, fmt::format("{} is given twice", quote(row.cells[index])));
            }
        }
        if (!has_label) {
            check_title(row, listener_);
        }
    }
    if (labels.empty()) {
        return listener_.fault(header_line,
                               "the sheet has no date; above the header, put Start UTC and in the next cell a time "
                               "like 2030-01-01T03:12:00");
    }
    const Label date = labels.contains("date") ? labels["date"] : labels["start_utc"];
    const Label start = labels.contains("start_utc") ? labels["start_utc"] : Label{};
    const std::optional<Millis> midnight = midnight_of(date.value);
    if (!midnight) {
        return listener_.fault(
            date.line, fmt::format("{} does not start with a date like 2030-01-01; the year must come first",
                                   quote(date.value)));
    }
    std::optional<Millis> anchor = midnight;
    if (!start.value.empty()) {
        const bool has_time = start.value.find_first_of("Tt ") != std::string_view::npos;
        anchor = has_time ? parse_iso_time(start.value) : midnight_of(start.value);
    }
    if (!anchor) {
        return listener_.fault(
            start.line, fmt::format("Start UTC: {} is not a time like 2030-01-01T03:12:00", quote(start.value)));
    }
    if (std::abs(*anchor - *midnight) > day) {
        listener_.warning(date.line,
                          fmt::format("the Date is not that of Start UTC, {}, and the times below follow the Date",
                                      format_time(*anchor)));
    }
    date_ = format_time(*midnight).substr(0, 10);
    start_ = *anchor;
}

Millis Sheet::read_time(std::string_view column, std::string_view cell) const {
    if (cell.empty()) {
        throw InputError("{} is blank; write a time like 7:14:00, or 0 for none", column);
    }
    if (is_nothing(cell)) {
        return 0;
    }
    if (const auto with_own_date = parse_iso_time(cell)) {
        return *with_own_date;
    }
    // Otherwise 7:14-07:30 would be read as a time and its zone.
    const bool is_time_of_day = contains(cell, ":") && cell.find_first_of("+-") == std::string_view::npos;
    const auto time = is_time_of_day ? parse_iso_time(fmt::format("{} {}", date_, cell)) : std::nullopt;
    if (!time) {
        throw InputError("{}: {} is not H:MM, H:MM:SS, past or 0", column, quote(cell));
    }
    return *time < start_ ? *time + day : *time;
}

void Sheet::report_unused(const SheetRow& row, std::string_view column, std::string_view cell) const {
    if (!is_nothing(cell)) {
        listener_.warning(row.line,
                          fmt::format("{} {} is ignored, as the mode is {}", column, quote(cell), row.mode));
    }
}

RowTiming Sheet::read_single(const SheetRow& row) const {
    report_unused(row, "tsexec End", row.end);
    report_unused(row, "Interval", row.interval);
    RowTiming timing{.tssent = read_time("tssent", row.tssent),
                     .tsexec = read_time("tsexec Start", row.start),
                     .count = read_count("Repeat", row.repeat),
                     .scattered = read_count("Random", row.random)};
    // The copy that arrives first is the one that runs, so it keeps the row's place.
    if (timing.count == 0 && timing.scattered > 0) {
        timing.count = 1;
        --timing.scattered;
    }
    const bool every_copy_runs = timing.tssent == 0 && timing.count + timing.scattered > 1;
    if (every_copy_runs && !is_harmless_twice(row.command)) {
        listener_.warning(row.line,
                          "with no tssent, every copy that arrives will run; for one run, give a time in tssent");
    }
    return timing;
}

RowTiming Sheet::read_interval(const SheetRow& row) const {
    report_unused(row, "Repeat", row.repeat);
    report_unused(row, "Random", row.random);
    if (row.tssent != row.start) {
        report_unused(row, "tssent", row.tssent);
    }
    if (is_nothing(row.start) || is_nothing(row.end)) {
        throw InputError("an Interval row needs times of day in tsexec Start and tsexec End");
    }
    const Millis start = read_time("tsexec Start", row.start);
    const Millis end = read_time("tsexec End", row.end);
    if (end < start) {
        throw InputError(
            "the interval would end at {}, before its start at {}; a time before Start UTC is on the next day",
            format_time(end), format_time(start));
    }
    const std::int64_t step = read_step(row.interval);
    const auto steps = static_cast<std::size_t>((end - start) * 1000 / step);
    return {.tssent = start, .tsexec = start, .count = steps + 1, .step = step};
}

std::string Sheet::with_date(std::string_view cell) const {
    std::string text;
    while (!cell.empty()) {
        if (consume(cell, "{DATE}")) {
            text += date_;
        } else {
            text += cell.front();
            cell.remove_prefix(1);
        }
    }
    return text;
}

void Sheet::add(const SheetRow& row) {
    if (date_.empty()) {
        return;
    }
    try {
        const bool is_single = iequals(row.mode, "single");
        if (!is_single && !iequals(row.mode, "interval")) {
            throw InputError("Mode: {} is neither Single nor Interval", quote(row.mode));
        }
        const RowTiming timing = is_single ? read_single(row) : read_interval(row);
        if (timing.count == 0) {
            return listener_.warning(row.line, "the row gives no command, as Repeat and Random are 0 or blank");
        }
        if (timing.count + timing.scattered > max_plan_commands - line_count_) {
            throw InputError("this row takes the plan over the limit of {} commands", max_plan_commands);
        }
        line_count_ += timing.count + timing.scattered;
        entries_.push_back({row.line, with_date(row.command), with_date(row.response_file)});
        timings_.push_back(timing);
    } catch (const InputError& fault) {
        listener_.fault(row.line, fault.what());
    }
}

void Sheet::finish() const {
    std::size_t size = 0;
    for (const SheetLine& line : arrange(timings_)) {
        const Entry& entry = entries_[line.row];
        size += entry.command.size() + entry.response_file.size();
        if (size > max_plan_size) {
            return listener_.fault(
                entry.line, fmt::format("the copies take the plan over the limit of {} bytes", max_plan_size));
        }
        const std::string tssent = line.tssent == 0 ? "none" : std::to_string(line.tssent);
        const std::string tsexec = std::to_string(line.tsexec);
        listener_.row({entry.line, entry.command, tsexec, tssent, entry.response_file});
    }
}

}  // namespace groundpipe::pass
