#include "cts1/console/strays.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "capture/formats.hpp"
#include "cts1/console/stamps.hpp"

namespace groundpipe::capture {
namespace {

// Room for a terminal's stamp, with the noise after it.
constexpr std::size_t most_stray_letters = 80;
constexpr std::size_t time_digits = 13;

// A log line still parses with a digit more or less in its time, which is then wrong by years.
std::size_t digits_in_time(std::string_view line) {
    const std::size_t digits = take_while(line, is_digit).size();
    return line.starts_with('+') ? digits : time_digits;
}

bool is_whole_line(std::string_view line) { return is_uart_line(line) && !has_odd_time(line); }

}  // namespace

bool has_odd_time(std::string_view line) { return digits_in_time(line) != time_digits; }

std::size_t count_stray_bytes(std::string_view line, bool opens_log) {
    const bool has_stray_digits = opens_log && digits_in_time(line) > time_digits;
    if (is_firmware_line(line) && !has_stray_digits) {
        return 0;
    }
    const std::size_t noise = line.size() - after_noise(line).size();
    if (noise == 0 && !opens_log) {
        return 0;
    }
    for (std::size_t stray = noise; stray < std::min(line.size(), noise + most_stray_letters); ++stray) {
        if (is_whole_line(line.substr(stray))) {
            return stray;
        }
    }
    return 0;
}

}  // namespace groundpipe::capture
