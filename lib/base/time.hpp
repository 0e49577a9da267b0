// Times are Unix milliseconds, in UTC whatever TZ says.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace groundpipe {

using Millis = std::int64_t;

/// 9999-12-31T23:59:59.999Z, the last time that ISO 8601 writes with four year digits.
inline constexpr Millis latest_time = 253'402'300'799'999;
inline constexpr std::size_t time_text_size = 24;

/// A count from a command or an option, which may have 64 bits, as a time that is safe to calculate with.
[[nodiscard]] constexpr Millis clamp_time(std::uint64_t time) {
    return time < static_cast<std::uint64_t>(latest_time) ? static_cast<Millis>(time) : latest_time;
}

[[nodiscard]] Millis wall_clock();
[[nodiscard]] Millis steady_clock();

/// `250ms`, `2s`, `1.5s`, `1h30m` or `0`. Throws InputError.
[[nodiscard]] Millis parse_duration(std::string_view text);

/// A date and a time of day, joined by `T` or blanks, in UTC unless an offset follows. The year comes first.
[[nodiscard]] std::optional<Millis> parse_iso_time(std::string_view text);

/// Unix milliseconds (any 64-bit count), ISO 8601, `now` or `+DURATION`. Throws InputError.
[[nodiscard]] std::uint64_t parse_time(std::string_view text, Millis now);

/// As parse_time, for when something is to happen. It also refuses a spreadsheet's day number, which as
/// milliseconds would be a moment in 1970, and so mean "at once".
[[nodiscard]] std::uint64_t parse_moment(std::string_view text, Millis now);

/// Writes time_text_size characters, `2026-12-20T05:24:32.509Z`, for a time from 0 to latest_time.
char* write_time(char* out, Millis time);

/// As write_time, or the bare number for a time past latest_time.
[[nodiscard]] std::string format_time(std::uint64_t time);

/// `250ms`, `2.5s`, `1h30m`.
[[nodiscard]] std::string format_duration(Millis duration);

}  // namespace groundpipe
