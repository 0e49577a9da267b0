#include "orbit/earth.hpp"

#include "base/error.hpp"
#include "base/real.hpp"

namespace groundpipe::orbit {
namespace {

constexpr double equator_km = 6378.137;
constexpr double flattening = 1 / 298.257223563;
constexpr double eccentricity2 = flattening * (2 - flattening);
constexpr double light_km_s = 299'792.458;

// The length of the plumb line from the surface to the Earth's axis.
double plumb_length(double sin_latitude) {
    return equator_km / std::sqrt(1 - eccentricity2 * sin_latitude * sin_latitude);
}

double read_coordinate(std::string_view what, std::string_view text, double low, double high) {
    const std::optional<double> value = parse_real(trim(text));
    if (!value || *value < low || *value > high) {
        throw InputError("the {} {} is not a number from {} to {}", what, quote(trim(text)), low, high);
    }
    return *value;
}

}  // namespace

double sidereal_angle(std::int64_t unix_us) {
    constexpr std::int64_t noon_of_2000 = 946'728'000'000'000;
    constexpr std::int64_t day = 86'400'000'000;
    const double centuries = static_cast<double>(unix_us - noon_of_2000) / (36'525.0 * day);
    // Whole days are whole turns, and would only cost digits.
    const double of_day = static_cast<double>((unix_us - noon_of_2000) % day) / 1e6;
    const double gained = centuries * (8'640'184.812866 + centuries * (0.093104 - centuries * 6.2e-6));
    return std::fmod(67'310.54841 + of_day + gained, 86'400) * full_turn / 86'400;
}

State earth_fixed(const State& teme, double sidereal_angle) {
    const double cos = std::cos(sidereal_angle);
    const double sin = std::sin(sidereal_angle);
    const auto turn = [&](const Vector& v) { return Vector{cos * v.x + sin * v.y, cos * v.y - sin * v.x, v.z}; };
    const Vector position = turn(teme.position);
    return {position, turn(teme.velocity) - cross({0, 0, earth_rotation}, position)};
}

Place parse_place(std::string_view text) {
    const std::vector<std::string_view> parts = split(text, ',');
    if (parts.size() != 3) {
        throw InputError(
            "{} is not LAT,LON,HEIGHT_M; give degrees with north and east positive, as in 50.8688,-114.291,1279",
            quote(text));
    }
    return {.latitude = read_coordinate("latitude", parts[0], -90, 90),
            .longitude = std::remainder(read_coordinate("longitude", parts[1], -180, 360), 360),
            .height_km = read_coordinate("height in metres", parts[2], -500, 9000) / 1000};
}

Place place_of(const Vector& position) {
    const double from_axis = std::hypot(position.x, position.y);
    double latitude = std::atan2(position.z, from_axis);
    // Each round gains more than two digits.
    for (int round = 0; round < 5; ++round) {
        const double sin = std::sin(latitude);
        latitude = std::atan2(position.z + eccentricity2 * plumb_length(sin) * sin, from_axis);
    }
    const double sin = std::sin(latitude);
    const double surface = equator_km * equator_km / plumb_length(sin);
    return {.latitude = latitude / degree,
            .longitude = std::atan2(position.y, position.x) / degree,
            .height_km = from_axis * std::cos(latitude) + position.z * sin - surface};
}

std::int64_t Look::downlink_hz(std::uint64_t carrier) const {
    return std::llround(static_cast<double>(carrier) * (1 - range_rate_km_s / light_km_s));
}

std::int64_t Look::uplink_hz(std::uint64_t carrier) const {
    return std::llround(static_cast<double>(carrier) / (1 - range_rate_km_s / light_km_s));
}

Station::Station(const Place& place) : place_(place) {
    const double sin_latitude = std::sin(place.latitude * degree);
    const double cos_latitude = std::cos(place.latitude * degree);
    const Vector outward{std::cos(place.longitude * degree), std::sin(place.longitude * degree), 0};
    const Vector pole{0, 0, 1};
    up_ = cos_latitude * outward + sin_latitude * pole;
    north_ = cos_latitude * pole - sin_latitude * outward;
    east_ = cross(pole, outward);
    const double plumb = plumb_length(sin_latitude);
    position_ = (plumb + place.height_km) * up_ - eccentricity2 * plumb * sin_latitude * pole;
}

Look Station::look_at(const State& satellite) const {
    const Vector sight = satellite.position - position_;
    const double east = dot(sight, east_);
    const double north = dot(sight, north_);
    const double azimuth = std::atan2(east, north) / degree;
    const double range = length(sight);
    return {.azimuth = azimuth < 0 ? azimuth + 360 : azimuth,
            .elevation = std::atan2(dot(sight, up_), std::sqrt(east * east + north * north)) / degree,
            .range_km = range,
            .range_rate_km_s = dot(sight, satellite.velocity) / range};
}

}  // namespace groundpipe::orbit
