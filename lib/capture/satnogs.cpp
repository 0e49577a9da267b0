// A SatNOGS DB export:  2026-05-28 17:35:42|HEX[|observation|station], in UTC.
#include "base/error.hpp"
#include "base/text.hpp"
#include "capture/formats.hpp"
#include "capture/spellings.hpp"

namespace groundpipe::capture {
namespace {

constexpr std::size_t longest_station = 256;
constexpr std::size_t longest_time_cell = 48;
constexpr int most_time_cells = 3;
// This many hex digits in the second cell make a row, whatever has become of the time.
constexpr std::size_t shortest_telling_frame = 16;

// 17:35 or 17:35:42, and not hex with colons.
bool is_clock(std::string_view cell) { return contains(cell, ":") && !is_hex_line(cell); }

struct Row {
    std::string time;
    std::string_view frame;
    std::string_view station;
    std::string_view surplus;
};

Row split_row(std::string_view text, char separator) {
    Row row{std::string(bare_cell(take_until(text, separator)))};
    row.frame = bare_cell(take_until(text, separator));
    // A comma in the date, or a column for the time of day, spreads the time over several cells.
    std::string_view rest = text;
    std::string joined = row.time;
    std::string_view cell = row.frame;
    for (int more = 0; more < most_time_cells && !contains(joined, ":") && !rest.empty(); ++more) {
        joined.append(" ").append(cell);
        const bool has_clock = is_clock(cell);
        cell = bare_cell(take_until(rest, separator));
        if (has_clock) {
            row = {joined, cell};
            text = rest;
        }
    }
    take_until(text, separator);
    row.station = bare_cell(take_until(text, separator)).substr(0, longest_station);
    row.surplus = bare_cell(take_until(text, separator));
    return row;
}

// A spreadsheet that has saved the file may have changed the separator.
Row split_row(std::string_view text) {
    if (contains(text, "|")) {
        return split_row(text, '|');
    }
    // Where cells end in a semicolon or a tab, a comma may be part of the time.
    const std::size_t at = text.find_first_of(";\t");
    return split_row(text, at < longest_time_cell ? text[at] : ',');
}

// A spreadsheet writes #### or #VALUE! for a time that it cannot show, which makes no comment of the row.
bool is_comment(std::string_view text) {
    if (!text.starts_with('#')) {
        return false;
    }
    const Row row = split_row(text);
    const std::string& time = row.time;
    const bool is_too_wide = time.size() > 2 && time.find_first_not_of('#') == std::string::npos;
    const bool is_failed_formula = time == "#VALUE!" || time == "#REF!" || time == "#NUM!" || time == "#N/A";
    return !((is_too_wide || is_failed_formula) && is_hex_line(row.frame));
}

class Satnogs final : public LineFormat {
public:
    explicit Satnogs(const Listener& listener) : listener_(listener) {}

    std::optional<std::string> read(const Line& line) override {
        const std::string_view text = bare_cell(line.text);
        if (text.find_first_not_of('|') == std::string_view::npos || is_comment(text)) {
            return std::nullopt;
        }
        const Row row = split_row(text);
        if (row.frame.empty()) {
            return "not a SatNOGS row, which is TIME|HEX";
        }
        if (auto fault = try_parse_printed_hex(row.frame, bytes_)) {
            return "in the frame, " + *fault;
        }
        const Origin origin{line.number, 0, parse_printed_time(row.time), row.station};
        if (!origin.received && is_hex_line(line.text)) {
            return "not a SatNOGS row, which is TIME|HEX";
        }
        if (!origin.received) {
            // The packet is worth more than its time, so it goes on.
            listener_.damage(unreadable_time(row.time), {}, origin);
        }
        listener_.packet(bytes_, origin);
        // Where files were joined and the first had no final line ending, the next row's frame is in a later cell.
        for (const std::string_view cell : {row.station, row.surplus}) {
            if (cell.size() >= shortest_telling_frame && is_hex_line(cell)) {
                listener_.damage("another row has run into this one; put a line ending between them",
                                 as_bytes(cell), origin);
            }
        }
        return std::nullopt;
    }

private:
    const Listener& listener_;
    Bytes bytes_;
};

}  // namespace

std::unique_ptr<LineFormat> make_satnogs(const Listener& listener) { return std::make_unique<Satnogs>(listener); }

bool is_satnogs_line(std::string_view line) {
    const std::string_view text = bare_cell(line);
    const Row row = split_row(text);
    if (is_comment(text) || !is_hex_line(row.frame)) {
        return false;
    }
    // A spreadsheet may have turned the time into a day number with a fraction.
    const bool has_clock_or_fraction = contains(row.time, ":") || row.time.find('.') == 5;
    const bool opens_with_time = has_clock_or_fraction && is_digit(row.time[0]);
    const bool has_whole_packet = row.frame.size() >= shortest_telling_frame && after_noise(row.time) == row.time;
    return opens_with_time || has_whole_packet || parse_printed_time(row.time);
}

}  // namespace groundpipe::capture
