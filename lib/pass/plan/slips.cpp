#include "pass/plan/slips.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"

namespace groundpipe::pass {
namespace {

constexpr Millis century = 36'525LL * 24 * 60 * 60 * 1000;
constexpr Millis year_2000 = 946'684'800'000;
constexpr std::uint64_t least_of_eight_digits = 10'000'000;
constexpr std::string_view advice = "a bare number is Unix milliseconds, and a date is like 2030-01-01T03:12:00Z";

}  // namespace

std::optional<std::string> distant_time(std::string_view tag, std::uint64_t time, Millis now) {
    if (clamp_time(time) <= std::max(now, year_2000) + century) {
        return std::nullopt;
    }
    const std::string date = time > latest_time ? "after the year 9999" : format_time(time);
    return fmt::format("{} {} is {}, more than 100 years away; {}", tag, time, date, advice);
}

std::optional<std::string> bygone_tsexec(std::uint64_t time) {
    if (time < least_of_eight_digits || time >= year_2000) {
        return std::nullopt;
    }
    return fmt::format("tsexec {} is {}, so the command would run on arrival; {}", time, format_time(time), advice);
}

std::optional<std::string> ground_directive(std::string_view line) {
    if (!iequals(line.substr(0, 4), "SSO+")) {
        return std::nullopt;
    }
    if (contains(lowered(line), "sync_sat_time_to_ground")) {
        return "SSO+sync_sat_time_to_ground is a directive of simple_sat_ops, not a command; take it out, and "
               "set the satellite's clock with groundpipe-sync-clock";
    }
    return fmt::format("{} is a directive of simple_sat_ops, not a command; take it out", quote(line));
}

}  // namespace groundpipe::pass
