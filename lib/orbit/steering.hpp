// Plans a whole pass within a rotator's range, so that it does not unwind on the way if that can be avoided.
#pragma once

#include <span>
#include <string>
#include <vector>

namespace groundpipe::orbit {

/// In degrees.
struct Pointing {
    double azimuth = 0;
    double elevation = 0;
};

struct RotatorLimits {
    double min_azimuth = 0;
    double max_azimuth = 360;
    double min_elevation = 0;
    double max_elevation = 90;
    /// Hamlib's south_zero: it takes 0 to 360, and the stop is at 180.
    bool stops_at_south = false;

    bool operator==(const RotatorLimits&) const = default;
    /// Throws InputError unless they are those of a rotator.
    void check() const;
};

/// MIN_AZ,MAX_AZ,MIN_EL,MAX_EL. Throws InputError.
[[nodiscard]] RotatorLimits parse_rotator_limits(std::string_view text);
/// What both allow. Throws InputError if that is nothing.
[[nodiscard]] RotatorLimits narrowed(const RotatorLimits& driver, const RotatorLimits& mast);

struct Steering {
    /// One for each place in the sky, and all within the limits.
    std::vector<Pointing> path;
    /// What the limits cost, or "".
    std::string shortfall;
};

/// `sky` is the satellite's track from AOS to LOS, and is not empty.
[[nodiscard]] Steering plan_steering(std::span<const Pointing> sky, const RotatorLimits& limits);

}  // namespace groundpipe::orbit
