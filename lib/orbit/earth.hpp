// The turning Earth, and the view from a place on it. UT1 is taken for UTC; there is no polar motion and no
// refraction.
#pragma once

#include <cstdint>
#include <string_view>

#include "orbit/geometry.hpp"

namespace groundpipe::orbit {

/// In radians a second.
inline constexpr double earth_rotation = 7.2921151467e-5;

/// Greenwich mean sidereal time (IAU 1982), in radians.
[[nodiscard]] double sidereal_angle(std::int64_t unix_us);
/// How fast that grows, in radians a second.
inline constexpr double sidereal_rate = full_turn / 86'400 * 1.002737909350795;

/// From TEME to axes that are fixed to the Earth.
[[nodiscard]] State earth_fixed(const State& teme, double sidereal_angle);

/// On WGS-84, in degrees with north and east positive.
struct Place {
    double latitude = 0;
    double longitude = 0;
    double height_km = 0;
};

/// LAT,LON,HEIGHT_M. Throws InputError.
[[nodiscard]] Place parse_place(std::string_view text);
[[nodiscard]] Place place_of(const Vector& position);

struct Look {
    /// In degrees; the azimuth runs from north through east.
    double azimuth = 0;
    double elevation = 0;
    double range_km = 0;
    /// Positive while it recedes.
    double range_rate_km_s = 0;

    /// Where to listen for a carrier, and where to transmit so that the satellite hears one.
    [[nodiscard]] std::int64_t downlink_hz(std::uint64_t carrier) const;
    [[nodiscard]] std::int64_t uplink_hz(std::uint64_t carrier) const;
};

class Station {
public:
    explicit Station(const Place& place);

    [[nodiscard]] const Place& place() const { return place_; }
    [[nodiscard]] const Vector& position() const { return position_; }
    [[nodiscard]] const Vector& up() const { return up_; }

    /// `satellite` is fixed to the Earth's axes.
    [[nodiscard]] Look look_at(const State& satellite) const;

private:
    Place place_;
    Vector position_;
    Vector east_;
    Vector north_;
    Vector up_;
};

}  // namespace groundpipe::orbit
