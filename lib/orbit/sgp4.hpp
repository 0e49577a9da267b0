// Near-Earth SGP4: Spacetrack Report 3 (Hoots and Roehrich, 1980), section 6, with the corrections of Vallado,
// Crawford, Hujsak and Kelso (AIAA 2006-6753). Names such as c1 and d2 are the report's symbols.
#pragma once

#include <array>

#include "orbit/elements.hpp"
#include "orbit/geometry.hpp"

namespace groundpipe::orbit {

/// WGS-72, in km and seconds.
inline constexpr double earth_mu = 398'600.8;
inline constexpr double earth_radius = 6378.135;

/// In minutes. Longer orbits need the pull of the Sun and the Moon.
inline constexpr double longest_period = 225;

class Sgp4 {
public:
    explicit Sgp4(const Elements& elements);

    /// In minutes.
    [[nodiscard]] double period() const { return full_turn / motion_; }

    /// In the TEME frame, at so many minutes from the epoch. Nothing where the model fails, as it does at re-entry.
    /// Past a failure it may give nonsense again.
    [[nodiscard]] std::optional<State> at(double minutes) const;

    /// If true, the model fails nowhere between the epoch and that time.
    [[nodiscard]] bool surely_holds(double minutes) const;

private:
    /// Elements at one time, in radians and Earth radii.
    struct Mean {
        double axis = 0;
        double eccentricity = 0;
        double node = 0;
        double perigee = 0;
        double anomaly = 0;
    };

    void set_gravity_rates();
    void set_drag_terms();
    [[nodiscard]] double shrinkage(double minutes) const;
    [[nodiscard]] std::optional<Mean> mean_at(double minutes) const;
    [[nodiscard]] std::optional<State> with_periodics(const Mean& mean) const;

    Mean start_;
    double motion_ = 0;
    double bstar_ = 0;
    double cos_i_ = 0;
    double sin_i_ = 0;

    double anomaly_rate_ = 0;
    double perigee_rate_ = 0;
    double node_rate_ = 0;

    /// Coefficients of t to t^4 in the shrinking of the axis, and of t^2 to t^5 in the gain in longitude.
    std::array<double, 4> shrink_{};
    std::array<double, 4> gain_{};
    double node_drag_ = 0;
    double perigee_drag_ = 0;
    double anomaly_drag_ = 0;
    double eccentricity_rate_ = 0;
    double eccentricity_swing_ = 0;
    double eta_ = 0;
    double density_at_start_ = 0;
    double sin_anomaly_at_start_ = 0;
};

}  // namespace groundpipe::orbit
