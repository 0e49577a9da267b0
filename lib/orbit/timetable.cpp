#include "orbit/timetable.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/text.hpp"

namespace groundpipe::orbit {
namespace {

Millis to_second(Millis time) { return (std::max<Millis>(time, 0) + 500) / 1000 * 1000; }

std::string_view weekday_of(Millis time) {
    // From the first day of 1970.
    constexpr std::array<std::string_view, 7> names{"Thu", "Fri", "Sat", "Sun", "Mon", "Tue", "Wed"};
    return names[to_second(time) / one_day % 7];
}

std::string bearing(double azimuth) {
    return fmt::format("{:>3} {:<3}", std::lround(azimuth) % 360, compass_point(azimuth));
}

}  // namespace

std::string describe_place(const Place& place) {
    return fmt::format("{:.4f} {}, {:.4f} {}, {:.0f} m", std::abs(place.latitude), place.latitude < 0 ? 'S' : 'N',
                       std::abs(place.longitude), place.longitude < 0 ? 'W' : 'E', place.height_km * 1000);
}

std::string_view compass_point(double azimuth) {
    constexpr std::array<std::string_view, 16> points{"N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE",
                                                      "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW"};
    return points[static_cast<std::size_t>(std::lround(azimuth / 22.5)) % points.size()];
}

std::string date_of(Millis time) { return format_time(to_second(time)).substr(0, 10); }
std::string clock_of(Millis time) { return format_time(to_second(time)).substr(11, 8); }

std::string Timetable::heading(bool names_satellites) {
    return fmt::format("Date (UTC)      AOS       Azimuth  Peak      Elev.  LOS       Azimuth  Length{}",
                       names_satellites ? "  Satellite" : "");
}

std::string Timetable::row(const Pass& pass, std::string_view satellite) {
    const std::string date = date_of(pass.aos);
    const bool is_new_day = !date_.empty() && date != date_;
    date_ = date;
    const Millis seconds = (to_second(pass.los) - to_second(pass.aos)) / 1000;
    return fmt::format("{}{} {}  {}  {}  {}  {:>5.1f}  {}  {}  {:>3}:{:02}{}{}", is_new_day ? "\n" : "",
                       weekday_of(pass.aos), date, clock_of(pass.aos), bearing(pass.aos_azimuth),
                       clock_of(pass.tca), pass.max_elevation, clock_of(pass.los), bearing(pass.los_azimuth),
                       seconds / 60, seconds % 60, satellite.empty() ? "" : "  ", printable(satellite));
}

}  // namespace groundpipe::orbit
