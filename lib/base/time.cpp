#include "base/time.hpp"

#include <algorithm>
#include <array>
#include <chrono>

#include "base/error.hpp"
#include "base/text.hpp"

namespace groundpipe {
namespace {

constexpr Millis second = 1000;
constexpr Millis minute = 60 * second;
constexpr Millis hour = 60 * minute;
constexpr Millis day = 24 * hour;

template <typename Clock>
Millis read_clock() {
    return std::chrono::duration_cast<std::chrono::milliseconds>(Clock::now().time_since_epoch()).count();
}

std::optional<int> take_number(std::string_view& text, std::size_t fewest, std::size_t most) {
    std::size_t count = 0;
    const std::string_view digits = take_while(text, [&](char c) { return is_digit(c) && count++ < most; });
    return digits.size() >= fewest ? parse_int<int>(digits) : std::nullopt;
}

// The thousandths in a run of decimals.
Millis thousandths(std::string_view decimals) {
    Millis value = 0;
    for (std::size_t i = 0; i < 3; ++i) {
        value = value * 10 + (i < decimals.size() ? decimals[i] - '0' : 0);
    }
    return value;
}

std::optional<Millis> take_date(std::string_view& text) {
    const auto year = take_number(text, 4, 4);
    const std::string_view separator = take_while(text, [](char c) { return c == '-' || c == '/' || c == '.'; });
    const std::size_t fewest = separator.empty() ? 2 : 1;
    const auto month = take_number(text, fewest, 2);
    const auto date = consume(text, separator) ? take_number(text, fewest, 2) : std::nullopt;
    if (!year || !month || !date || separator.size() > 1) {
        return std::nullopt;
    }
    const auto civil = std::chrono::year{*year} / *month / *date;
    return civil.ok() ? std::optional(std::chrono::sys_days{civil}.time_since_epoch().count() * day) : std::nullopt;
}

std::optional<Millis> take_time_of_day(std::string_view& text) {
    auto hours = take_number(text, 1, 2);
    const bool colons = consume(text, ":");
    const auto minutes = take_number(text, 2, 2);
    const bool has_seconds = colons ? consume(text, ":") : !text.empty() && is_digit(text[0]);
    const auto seconds = has_seconds ? take_number(text, 2, 2) : 0;
    Millis fraction = 0;
    if (has_seconds && (consume(text, ".") || consume(text, ","))) {
        const std::string_view decimals = take_while(text, is_digit);
        if (decimals.empty()) {
            return std::nullopt;
        }
        fraction = thousandths(decimals);
    }
    if (!hours || !minutes || !seconds || *hours > 23 || *minutes > 59 || *seconds > 59) {
        return std::nullopt;
    }
    text = trim(text);
    if (const std::string_view half = text.substr(0, 2); iequals(half, "am") || iequals(half, "pm")) {
        if (*hours < 1 || *hours > 12) {
            return std::nullopt;
        }
        hours = *hours % 12 + (iequals(half, "pm") ? 12 : 0);
        text = trim(text.substr(2));
    }
    return *hours * hour + *minutes * minute + *seconds * second + fraction;
}

std::optional<Millis> parse_zone(std::string_view text) {
    if (text.empty() || iequals(text, "z") || iequals(text, "utc") || iequals(text, "gmt")) {
        return 0;
    }
    const bool west = consume(text, "-");
    const auto hours = west || consume(text, "+") ? take_number(text, 2, 2) : std::nullopt;
    const auto minutes = consume(text, ":") || !text.empty() ? take_number(text, 2, 2) : 0;
    if (!hours || !minutes || !text.empty() || *hours > 23 || *minutes > 59) {
        return std::nullopt;
    }
    return (*hours * hour + *minutes * minute) * (west ? -1 : 1);
}

// 01/02/2026 and its kin, where only the writer knows which number is the month.
bool has_year_last(std::string_view text) {
    const auto is_separator = [](char c) { return c == '/' || c == '.' || c == '-'; };
    return take_number(text, 1, 2) && !take_while(text, is_separator).empty() && take_number(text, 1, 2) &&
           !take_while(text, is_separator).empty() && take_number(text, 2, 4);
}

[[gnu::always_inline]] inline char* write_digits(char* out, unsigned value, int count, char after) {
#pragma GCC unroll 4
    for (int i = count - 1; i >= 0; --i, value /= 10) {
        out[i] = static_cast<char>('0' + value % 10);
    }
    out[count] = after;
    return out + count + 1;
}

}  // namespace

Millis wall_clock() { return read_clock<std::chrono::system_clock>(); }
Millis steady_clock() { return read_clock<std::chrono::steady_clock>(); }

Millis parse_duration(std::string_view text) {
    static constexpr std::array<std::pair<std::string_view, Millis>, 5> units{
        {{"d", day}, {"h", hour}, {"m", minute}, {"s", second}, {"ms", 1}}};
    if (text == "0") {
        return 0;
    }
    Millis total = 0;
    std::string_view rest = text;
    const auto* unit = units.begin();
    do {
        const auto whole = parse_int<std::int32_t>(take_while(rest, is_digit));
        const std::string_view decimals = consume(rest, ".") ? take_while(rest, is_digit) : "0";
        const std::string_view name = take_while(rest, is_letter);
        unit = std::find_if(unit, units.end(), [&](const auto& known) { return iequals(known.first, name); });
        if (!whole || decimals.empty() || unit == units.end()) {
            throw InputError("{} is not a duration; write it like 250ms, 2s, 5m or 1h30m", quote(text));
        }
        total += *whole * unit->second + thousandths(decimals) * unit->second / 1000;
        ++unit;
    } while (!rest.empty());
    if (total > 36525 * day) {
        throw InputError("the duration {} is longer than the limit of 100 years", quote(text));
    }
    return total;
}

std::optional<Millis> parse_iso_time(std::string_view text) {
    const auto date = take_date(text);
    const bool joined = consume(text, "T") || consume(text, "t") || !take_while(text, is_blank).empty();
    const auto time = date && joined ? take_time_of_day(text) : std::nullopt;
    const auto zone = time ? parse_zone(text) : std::nullopt;
    if (!zone) {
        return std::nullopt;
    }
    const Millis result = *date + *time - *zone;
    return result >= 0 && result <= latest_time ? std::optional(result) : std::nullopt;
}

std::uint64_t parse_time(std::string_view text, Millis now) {
    text = trim(text);
    if (iequals(text, "now")) {
        return now;
    }
    if (consume(text, "+")) {
        return now + parse_duration(text);
    }
    if (all_digits(text)) {
        if (text.size() == 10) {
            throw InputError("{0} looks like Unix seconds; times are in milliseconds, as in {0}000", text);
        }
        if (const auto value = parse_int<std::uint64_t>(text)) {
            return *value;
        }
        throw InputError("the time {} does not fit in 64 bits", quote(text));
    }
    if (const auto value = parse_iso_time(text)) {
        return *value;
    }
    if (has_year_last(text)) {
        throw InputError(
            "the date in {} is ambiguous, since countries order day and month differently; write YYYY-MM-DD",
            quote(text));
    }
    if (contains(lowered(text), "e+")) {
        throw InputError("{} has been rounded, as spreadsheets do to long numbers; format the column as text",
                         quote(text));
    }
    throw InputError("{} is not a time; write 2026-12-20T05:24:32Z, Unix milliseconds, now or +DURATION",
                     quote(text));
}

std::uint64_t parse_moment(std::string_view text, Millis now) {
    constexpr int day_in_2009 = 40'000;
    std::string_view fraction = trim(text);
    const std::string_view days = take_while(fraction, is_digit);
    const bool is_number =
        fraction.empty() || ((consume(fraction, ".") || consume(fraction, ",")) && all_digits(fraction));
    if (is_number && days.size() == 5 && parse_int<int>(days) > day_in_2009) {
        throw InputError("{} looks like a spreadsheet's day number; write the time as YYYY-MM-DD HH:MM:SS",
                         trim(text));
    }
    return parse_time(text, now);
}

char* write_time(char* out, Millis time) {
    const std::chrono::year_month_day date{std::chrono::sys_days{std::chrono::days{time / day}}};
    const auto of_day = static_cast<unsigned>(time % day);
    out = write_digits(out, static_cast<int>(date.year()), 4, '-');
    out = write_digits(out, static_cast<unsigned>(date.month()), 2, '-');
    out = write_digits(out, static_cast<unsigned>(date.day()), 2, 'T');
    out = write_digits(out, of_day / unsigned{hour}, 2, ':');
    out = write_digits(out, of_day / unsigned{minute} % 60, 2, ':');
    out = write_digits(out, of_day / unsigned{second} % 60, 2, '.');
    return write_digits(out, of_day % 1000, 3, 'Z');
}

std::string format_time(std::uint64_t time) {
    if (time > latest_time) {
        return std::to_string(time);
    }
    std::string text(time_text_size, '\0');
    write_time(text.data(), static_cast<Millis>(time));
    return text;
}

std::string format_duration(Millis duration) {
    if (duration < second) {
        return fmt::format("{}ms", duration);
    }
    std::string text = duration >= hour ? fmt::format("{}h", duration / hour) : "";
    if (duration % hour >= minute) {
        text += fmt::format("{}m", duration % hour / minute);
    }
    if (duration % minute != 0) {
        text += fmt::format("{}s", static_cast<double>(duration % minute) / second);
    }
    return text;
}

}  // namespace groundpipe
