// Fields are cut by column, counted from 1, since they can touch:
//
//   1 NNNNNC DESIGNAT YYDDD.DDDDDDDD  .NDOT/2..  NDDOT/6  BSTAR-X T SET#K
//   2 NNNNN INC.LINE NOD.EEEE ECCENTR PER.IGEE ANO.MALY MO.TIONNNNNREVNOK
#include "orbit/tle.hpp"

#include <algorithm>
#include <chrono>

#include "base/error.hpp"
#include "base/lines.hpp"
#include "base/real.hpp"

namespace groundpipe::orbit {
namespace {

constexpr std::size_t line_size = 69;

std::string_view columns(std::string_view line, std::size_t first, std::size_t last) {
    return trim(line.substr(std::min(first - 1, line.size()), last - first + 1));
}

double number_in(std::string_view what, std::string_view field, std::string_view spelt) {
    const std::optional<double> value = parse_real(spelt);
    if (!value) {
        throw InputError("the {} {} is not a number", what, quote(field));
    }
    return *value;
}

double real_in(std::string_view what, std::string_view field) { return number_in(what, field, field); }

// The digits of a fraction whose "0." is left out.
std::string fraction_of(std::string_view digits) {
    std::string text = "0." + std::string(digits);
    std::replace(text.begin(), text.end(), ' ', '0');
    return all_digits(std::string_view(text).substr(2)) ? text : "?";
}

// " 37966-3" is 0.37966e-3.
double read_bstar(std::string_view field) {
    const auto sign = [](char c) { return c == ' ' ? '+' : c; };
    const std::string spelt = sign(field[0]) + fraction_of(field.substr(1, 5)) + 'e' + sign(field[6]) + field[7];
    return trim(field).empty() ? 0 : number_in("drag term", field, spelt);
}

std::int64_t read_epoch(std::string_view line) {
    constexpr std::int64_t day_us = one_day * 1000;
    const auto year = parse_int<unsigned>(columns(line, 19, 20));
    const auto day = parse_int<unsigned>(columns(line, 21, 23));
    const std::optional<double> part = parse_real(fraction_of(line.substr(24, 8)));
    if (!year || !day || !part || *day > 366) {
        throw InputError("the epoch {} is not a year and a day", quote(columns(line, 19, 32)));
    }
    const std::chrono::year full_year{static_cast<int>(*year) + (*year < 57 ? 2000 : 1900)};
    const std::int64_t new_year = std::chrono::sys_days{full_year / 1 / 1}.time_since_epoch().count();
    return (new_year + *day - 1) * day_us + std::llround(*part * day_us);
}

// A blank more or less would put digits into the wrong field, and leave the checksum as it was.
void check_columns(std::string_view line, std::initializer_list<std::size_t> blanks,
                   std::initializer_list<std::size_t> points) {
    if (line.size() < line_size - 1) {
        throw InputError("the line has {} characters, and needs {}; it was cut short, or has lost blanks",
                         line.size(), line_size);
    }
    const auto holds = [&](char c) { return [&line, c](std::size_t column) { return line[column - 1] == c; }; };
    const bool runs_on = line.size() > line_size && !is_blank(line[line_size]);
    if (runs_on || !std::ranges::all_of(blanks, holds(' ')) || !std::ranges::all_of(points, holds('.'))) {
        throw InputError("the fields are not in their columns; a character was added or lost");
    }
}

// Returns whether there is one.
bool check_sum(std::string_view line) {
    const std::string_view given = columns(line, line_size, line_size);
    int sum = 0;
    for (const char c : line.substr(0, line_size - 1)) {
        sum += is_digit(c) ? c - '0' : static_cast<int>(c == '-');
    }
    if (!given.empty() && given[0] != '0' + sum % 10) {
        throw InputError("the checksum is {}, but the line adds up to {}; it is damaged or was edited",
                         quote(given), sum % 10);
    }
    return !given.empty();
}

bool read_first_line(std::string_view line, Elements& elements) {
    check_columns(line, {2, 9, 18, 33, 44, 53, 62, 64}, {24});
    const bool has_sum = check_sum(line);
    const auto number = parse_catalogue_number(columns(line, 3, 7));
    if (!number) {
        throw InputError("{} is not a catalogue number", quote(columns(line, 3, 7)));
    }
    elements.number = *number;
    elements.epoch_us = read_epoch(line);
    elements.bstar = read_bstar(line.substr(53, 8));
    elements.other_theory = theory_of_ephemeris_type(columns(line, 63, 63));
    return has_sum;
}

bool read_second_line(std::string_view line, Elements& elements) {
    check_columns(line, {2, 8, 17, 26, 34, 43, 52}, {12, 21, 38, 47, 55});
    const bool has_sum = check_sum(line);
    if (parse_catalogue_number(columns(line, 3, 7)) != elements.number) {
        throw InputError("line 2 is of satellite {}, but line 1 of {}", quote(columns(line, 3, 7)),
                         elements.number);
    }
    elements.inclination = real_in("inclination", columns(line, 9, 16));
    elements.node = real_in("ascending node", columns(line, 18, 25));
    elements.eccentricity = number_in("eccentricity", line.substr(26, 7), fraction_of(line.substr(26, 7)));
    elements.perigee = real_in("argument of perigee", columns(line, 35, 42));
    elements.mean_anomaly = real_in("mean anomaly", columns(line, 44, 51));
    elements.mean_motion = real_in("mean motion", columns(line, 53, 63));
    elements.check();
    return has_sum;
}

std::string_view name_in(std::string_view line) {
    consume(line, "0 ");
    return trim(line);
}

// Text that was copied from a web page has no-break spaces, and a spreadsheet may put a line in quotes.
std::string tidied(std::string_view line) {
    constexpr std::string_view no_break_space = "\xC2\xA0";
    std::string text(line);
    for (std::size_t at = text.find(no_break_space); at != std::string::npos; at = text.find(no_break_space, at)) {
        text.replace(at, no_break_space.size(), " ");
    }
    line = trim(text);
    // Files that were joined with cat each keep their mark.
    consume(line, "\xEF\xBB\xBF");
    const bool is_quoted = line.size() >= 2 && line.starts_with('"') && line.ends_with('"');
    return std::string(is_quoted ? trim(line.substr(1, line.size() - 2)) : line);
}

class FileReader {
public:
    FileReader(const std::string& file, Catalogue& catalogue) : file_(file), catalogue_(catalogue) {}

    void take(const Line& raw) {
        std::string line = tidied(raw.text);
        if (line.empty() || line.starts_with('#')) {
            return;
        }
        if (is_tle_line(line, '2')) {
            end_set(line, raw.number);
            return;
        }
        drop_lone_first_line();
        if (is_tle_line(line, '1')) {
            first_ = std::move(line);
            first_number_ = raw.number;
        } else {
            name_ = std::move(line);
            name_number_ = raw.number;
        }
    }

    void finish() {
        drop_lone_first_line();
        if (!name_.empty()) {
            catalogue_.warnings.push_back(fmt::format("{}: no elements follow {}; the file may be cut short",
                                                      place(name_number_), quote(name_)));
        }
    }

private:
    [[nodiscard]] std::string place(std::size_t line) const { return fmt::format("{}:{}", file_, line); }

    void end_set(const std::string& second, std::size_t number) {
        if (first_.empty()) {
            add_damage(second, number, "line 2 of a set has no line 1 before it");
        } else {
            add_tle({name_, first_, second}, place(first_number_), place(number), catalogue_);
        }
        name_.clear();
        first_.clear();
    }

    void drop_lone_first_line() {
        if (!first_.empty()) {
            add_damage(first_, first_number_, "line 1 of a set has no line 2 after it");
            name_.clear();
            first_.clear();
        }
    }

    void add_damage(std::string_view line, std::size_t number, std::string_view cause) {
        catalogue_.damaged.push_back({fmt::format("{}: {}", place(number), cause),
                                      parse_catalogue_number(columns(line, 3, 7)), std::string(name_in(name_))});
    }

    const std::string& file_;
    Catalogue& catalogue_;
    std::string name_;
    std::size_t name_number_ = 0;
    std::string first_;
    std::size_t first_number_ = 0;
};

}  // namespace

bool is_tle_line(std::string_view line, char which) {
    // A name is shorter, or has no number in that place.
    constexpr std::size_t longest_name = 30;
    const bool begins_so = line.size() > 2 && line[0] == which && is_blank(line[1]);
    return begins_so && (line.size() > longest_name || parse_catalogue_number(columns(line, 3, 7)));
}

void add_tle(const TleText& text, std::string_view first_place, std::string_view second_place,
             Catalogue& catalogue) {
    Elements elements{.name = std::string(name_in(text.name))};
    std::string_view place = first_place;
    try {
        const bool first_has_sum = read_first_line(text.first, elements);
        place = second_place;
        if (!read_second_line(text.second, elements) || !first_has_sum) {
            catalogue.warnings.push_back(fmt::format("{}: the line has no checksum, so damage would go unnoticed",
                                                     first_has_sum ? second_place : first_place));
        }
        catalogue.sets.push_back(std::move(elements));
    } catch (const InputError& fault) {
        // The line that is not in question is the better witness.
        const std::string_view witness = elements.epoch_us != 0 ? text.first : text.second;
        catalogue.damaged.push_back({fmt::format("{}: {}", place, fault.what()),
                                     parse_catalogue_number(columns(witness, 3, 7)), elements.name});
    }
}

void read_tle_file(std::string_view text, const std::string& file, Catalogue& catalogue) {
    FileReader reader(file, catalogue);
    for_each_line(text, [&](const Line& line) { reader.take(line); });
    reader.finish();
}

}  // namespace groundpipe::orbit
