// Dates as spreadsheets write them. Every order of day, month and year in use is tried, and all that fit must
// agree.
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "capture/spellings.hpp"

namespace groundpipe::capture {
namespace {

constexpr std::size_t longest_time = 64;

constexpr std::array<std::string_view, 12> months{"january",   "february", "march",    "april",
                                                  "may",       "june",     "july",     "august",
                                                  "september", "october",  "november", "december"};
constexpr std::array<std::string_view, 7> weekdays{"monday", "tuesday",  "wednesday", "thursday",
                                                   "friday", "saturday", "sunday"};

// Counts from 1; 0 if the word abbreviates none of the names.
std::size_t place_among(std::span<const std::string_view> names, std::string_view word) {
    const auto fits = [&](std::string_view name) { return iequals(name.substr(0, word.size()), word); };
    const auto found = std::ranges::find_if(names, fits);
    return word.size() < 3 || found == names.end() ? 0 : found - names.begin() + 1;
}

bool is_filler(std::string_view word) {
    constexpr std::array<std::string_view, 7> fillers{"t", "at", "of", "st", "nd", "rd", "th"};
    return place_among(weekdays, word) > 0 || std::ranges::find(fillers, lowered(word)) != fillers.end();
}

struct Date {
    std::string year;
    std::string month;
    std::string day;
};

std::vector<Date> readings_of(std::string_view text) {
    std::vector<std::string> numbers;
    std::vector<std::string> named_months;
    while (!text.empty()) {
        if (is_digit(text[0])) {
            numbers.emplace_back(take_while(text, is_digit));
        } else if (const std::string_view word = take_while(text, is_letter); place_among(months, word) > 0) {
            named_months.push_back(std::to_string(place_among(months, word)));
        } else if (word.empty() && contains(" \t,./-", text.substr(0, 1))) {
            text.remove_prefix(1);
        } else if (!is_filler(word)) {
            return {};
        }
    }
    if (named_months.size() == 1 && numbers.size() == 2) {
        const bool year_is_first = numbers[0].size() == 4;
        return {{numbers[year_is_first ? 0 : 1], named_months[0], numbers[year_is_first ? 1 : 0]}};
    }
    if (named_months.empty() && numbers.size() == 3) {
        return {{numbers[0], numbers[1], numbers[2]},
                {numbers[2], numbers[1], numbers[0]},
                {numbers[2], numbers[0], numbers[1]}};
    }
    return {};
}

std::optional<Millis> only_reading(std::string_view date, std::string_view time_of_day) {
    std::optional<Millis> found;
    for (const Date& reading : readings_of(date)) {
        const std::string_view century = reading.year.size() == 2 ? "20" : "";
        const auto time = parse_iso_time(
            fmt::format("{}{}-{}-{} {}", century, reading.year, reading.month, reading.day, time_of_day));
        if (time && found && time != found) {
            return std::nullopt;
        }
        found = time ? time : found;
    }
    return found;
}

std::optional<Millis> parse_unix_time(std::string_view digits) {
    constexpr std::size_t in_seconds = 10;
    constexpr std::size_t in_milliseconds = 13;
    if (digits.size() == in_seconds) {
        return *parse_int<Millis>(digits) * 1000;
    }
    return digits.size() == in_milliseconds ? parse_int<Millis>(digits) : std::nullopt;
}

}  // namespace

bool is_calendar_word(std::string_view word) { return place_among(months, word) + place_among(weekdays, word) > 0; }

std::optional<Millis> parse_printed_time(std::string_view text) {
    if (const auto time = parse_iso_time(text)) {
        return time;
    }
    if (all_digits(text)) {
        return parse_unix_time(text);
    }
    const std::size_t colon = text.find(':');
    if (colon == std::string_view::npos || text.size() > longest_time) {
        return std::nullopt;
    }
    const std::size_t hour_at = text.substr(0, colon).find_last_not_of("0123456789") + 1;
    std::string date(text.substr(0, hour_at));
    std::string_view time_of_day = text.substr(hour_at);
    // date(1) and ctime put the year last.
    const std::string_view last_word = time_of_day.substr(time_of_day.rfind(' ') + 1);
    if (last_word.size() == 4 && all_digits(last_word)) {
        date += last_word;
        time_of_day.remove_suffix(last_word.size());
    }
    return only_reading(date, trim(time_of_day));
}

std::string unreadable_time(std::string_view text) {
    return fmt::format("the time {} is ambiguous or malformed; write YYYY-MM-DD HH:MM:SS", quote(text));
}

}  // namespace groundpipe::capture
