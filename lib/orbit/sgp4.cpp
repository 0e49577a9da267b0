#include "orbit/sgp4.hpp"

#include <algorithm>

namespace groundpipe::orbit {
namespace {

constexpr double j2 = 0.001082616;
constexpr double j3 = -2.53881e-6;
constexpr double j4 = -1.65597e-6;
// The mean motion of an orbit at one Earth radius, in radians a minute.
const double ke = 60 * std::sqrt(earth_mu / (earth_radius * earth_radius * earth_radius));

constexpr double lowest_eccentricity = -0.001;
// Run backwards, drag lifts an orbit without end. No real one rises by a fifth.
constexpr double greatest_growth = 0.1;

constexpr double square(double x) { return x * x; }
constexpr double cube(double x) { return x * x * x; }

// c[0] t + c[1] t^2 + c[2] t^3 + c[3] t^4
constexpr double series(const std::array<double, 4>& c, double t) {
    return t * (c[0] + t * (c[1] + t * (c[2] + t * c[3])));
}

double axis_of(double motion) { return std::cbrt(square(ke / motion)); }

// Element sets give Kozai's mean motion, and the theory needs Brouwer's.
double brouwer_motion(const Elements& elements, double cos_i) {
    const double kozai = elements.mean_motion * full_turn / 1440;
    const double factor = 0.75 * j2 * (3 * square(cos_i) - 1) / cube(std::sqrt(1 - square(elements.eccentricity)));
    const double a1 = axis_of(kozai);
    const double delta1 = factor / square(a1);
    const double a0 = a1 * (1 - delta1 / 3 - square(delta1) - 134 * cube(delta1) / 81);
    return kozai / (1 + factor / square(a0));
}

struct Angle {
    double cos = 1;
    double sin = 0;
};

Angle angle_of(double radians) { return {std::cos(radians), std::sin(radians)}; }

Angle turned(const Angle& angle, double radians) {
    // The corrections of the theory are so small that a few terms are exact to the last bit.
    constexpr double small = 0.003;
    const double r2 = square(radians);
    const Angle by = std::abs(radians) < small ? Angle{1 - r2 * (0.5 - r2 * (1.0 / 24)),
                                                       radians * (1 - r2 * (1.0 / 6 - r2 * (1.0 / 120)))}
                                               : angle_of(radians);
    return {angle.cos * by.cos - angle.sin * by.sin, angle.sin * by.cos + angle.cos * by.sin};
}

// Solves u = x - ex sin x + ey cos x, where x is the eccentric anomaly plus the argument of perigee.
Angle solve_kepler(double u, double ex, double ey) {
    constexpr int most_steps = 10;
    // Each step leaves an error of less than its own square.
    constexpr double last_step = 1e-7;
    Angle x = angle_of(u);
    double moved = 0;
    for (int count = 0; count < most_steps; ++count) {
        const double newton = (ex * x.sin - ey * x.cos - moved) / (1 - ex * x.cos - ey * x.sin);
        const double step = std::clamp(newton, -0.95, 0.95);
        x = turned(x, step);
        moved += step;
        if (std::abs(step) < last_step) {
            break;
        }
    }
    return x;
}

}  // namespace

Sgp4::Sgp4(const Elements& elements)
    : start_{.eccentricity = elements.eccentricity,
             .node = elements.node * degree,
             .perigee = elements.perigee * degree,
             .anomaly = elements.mean_anomaly * degree},
      bstar_(elements.bstar),
      cos_i_(std::cos(elements.inclination * degree)),
      sin_i_(std::sin(elements.inclination * degree)) {
    motion_ = brouwer_motion(elements, cos_i_);
    start_.axis = axis_of(motion_);
    set_gravity_rates();
    set_drag_terms();
}

void Sgp4::set_gravity_rates() {
    const double theta2 = square(cos_i_);
    const double theta4 = square(theta2);
    const double beta = std::sqrt(1 - square(start_.eccentricity));
    const double p2 = square(start_.axis * square(beta));
    const double first = 1.5 * j2 * motion_ / p2;
    const double second = 0.5 * first * j2 / p2;
    const double fourth = -15.0 / 32 * j4 * motion_ / square(p2);

    anomaly_rate_ = motion_ + first * beta * (3 * theta2 - 1) / 2;
    anomaly_rate_ += second * beta * (13 - 78 * theta2 + 137 * theta4) / 16;
    perigee_rate_ = first * (5 * theta2 - 1) / 2 + second * (7 - 114 * theta2 + 395 * theta4) / 16;
    perigee_rate_ += fourth * (3 - 36 * theta2 + 49 * theta4);
    node_rate_ = cos_i_ * (-first + second * (4 - 19 * theta2) / 2 + 2 * fourth * (3 - 7 * theta2));
}

void Sgp4::set_drag_terms() {
    const double a = start_.axis;
    const double e = start_.eccentricity;
    const double beta2 = 1 - square(e);
    const double theta2 = square(cos_i_);
    const double perigee_km = (a * (1 - e) - 1) * earth_radius;
    // The atmosphere's lower bound gives way to a low perigee.
    const double s_km = std::clamp(perigee_km - 78, 20.0, 78.0);
    const double s = 1 + s_km / earth_radius;
    const double xi = 1 / (a - s);
    eta_ = a * e * xi;
    const double eta2 = square(eta_);
    const double e_eta = e * eta_;
    const double psi2 = std::abs(1 - eta2);
    const double density = square(square((120 - s_km) / earth_radius * xi));
    const double scale = density / (cube(psi2) * std::sqrt(psi2));

    const double c2_gravity = 0.375 * j2 * xi / psi2 * (3 * theta2 - 1) * (8 + 24 * eta2 + 3 * square(eta2));
    const double c1 = bstar_ * scale * motion_ * (a * (1 + 1.5 * eta2 + e_eta * (4 + eta2)) + c2_gravity);
    const double c4_level = 3 * (1 - 3 * theta2) * (1 + 1.5 * eta2 - e_eta * (2 + 0.5 * eta2));
    const double c4_turn = 0.75 * (1 - theta2) * (2 * eta2 - e_eta * (1 + eta2)) * std::cos(2 * start_.perigee);
    const double c4_plain = eta_ * (2 + 0.5 * eta2) + e * (0.5 + 2 * eta2);
    const double c4 = 2 * motion_ * scale * a * beta2 * (c4_plain - j2 * xi / (a * psi2) * (c4_level + c4_turn));
    shrink_[0] = c1;
    gain_[0] = 1.5 * c1;
    eccentricity_rate_ = -bstar_ * c4;
    node_drag_ = -5.25 * j2 * motion_ * cos_i_ * c1 / (square(a) * beta2);
    if (perigee_km < 220) {
        return;
    }

    const double d2 = 4 * a * xi * square(c1);
    const double d3 = 4.0 / 3 * a * square(xi) * (17 * a + s) * cube(c1);
    const double d4 = 2.0 / 3 * square(a) * cube(xi) * (221 * a + 31 * s) * square(square(c1));
    shrink_ = {c1, d2, d3, d4};
    gain_[1] = d2 + 2 * square(c1);
    gain_[2] = (3 * d3 + 12 * c1 * d2 + 10 * cube(c1)) / 4;
    gain_[3] = (3 * d4 + 12 * c1 * d3 + 6 * square(d2) + 15 * square(c1) * (2 * d2 + square(c1))) / 5;
    const double c5 = 2 * scale * a * beta2 * (1 + 2.75 * (eta2 + e_eta) + e_eta * eta2);
    eccentricity_swing_ = -bstar_ * c5;
    sin_anomaly_at_start_ = std::sin(start_.anomaly);
    density_at_start_ = cube(1 + eta_ * std::cos(start_.anomaly));
    if (e > 1e-4) {
        const double c3 = -2 * density * xi * (j3 / j2) * motion_ * sin_i_ / e;
        perigee_drag_ = bstar_ * c3 * std::cos(start_.perigee);
        anomaly_drag_ = -2.0 / 3 * density * bstar_ / e_eta;
    }
}

double Sgp4::shrinkage(double minutes) const { return series(shrink_, minutes); }

std::optional<Sgp4::Mean> Sgp4::mean_at(double minutes) const {
    const double t = minutes;
    const double drifted = start_.anomaly + anomaly_rate_ * t;
    const Angle anomaly = angle_of(drifted);
    const double shift = perigee_drag_ * t + anomaly_drag_ * (cube(1 + eta_ * anomaly.cos) - density_at_start_);
    const double swing = eccentricity_swing_ * (turned(anomaly, shift).sin - sin_anomaly_at_start_);
    const double eccentricity = start_.eccentricity + eccentricity_rate_ * t + swing;
    const double shrunk = shrinkage(t);
    const bool is_orbit = eccentricity >= lowest_eccentricity && eccentricity < 1;
    if (!is_orbit || shrunk >= 1 || shrunk < -greatest_growth) {
        return std::nullopt;
    }
    return Mean{.axis = start_.axis * square(1 - shrunk),
                .eccentricity = std::max(eccentricity, 1e-6),
                .node = start_.node + t * (node_rate_ + t * node_drag_),
                .perigee = start_.perigee + perigee_rate_ * t - shift,
                .anomaly = drifted + shift + motion_ * t * series(gain_, t)};
}

std::optional<State> Sgp4::with_periodics(const Mean& mean) const {
    const double a = mean.axis;
    const Angle perigee = angle_of(mean.perigee);

    // The long-period terms, from the Earth's pear shape.
    const double pear = -0.25 * (j3 / j2) * sin_i_ / (a * (1 - square(mean.eccentricity)));
    const double ex = mean.eccentricity * perigee.cos;
    const double ey = mean.eccentricity * perigee.sin + 2 * pear;
    const double lead = pear * ex * (3 + 5 * cos_i_) / std::max(1 + cos_i_, 1.5e-12);
    const double beta2 = 1 - square(ex) - square(ey);
    if (beta2 <= 0) {
        return std::nullopt;
    }

    const Angle x = solve_kepler(mean.anomaly + mean.perigee + lead, ex, ey);
    const double beta = std::sqrt(beta2);
    const double root_a = std::sqrt(a);
    const double e_sin = ex * x.sin - ey * x.cos;
    const double a_over_r = 1 / (1 - ex * x.cos - ey * x.sin);
    const double bend = e_sin / (1 + beta);
    const Angle u{a_over_r * (x.cos - ex + ey * bend), a_over_r * (x.sin - ey - ex * bend)};

    // The short-period terms, from its flattening.
    const double theta2 = square(cos_i_);
    const double sin_2u = 2 * u.sin * u.cos;
    const double cos_2u = 1 - 2 * square(u.sin);
    const double over_p = 1 / (a * beta2);
    const double k1 = 0.5 * j2 * over_p;
    const double k2 = k1 * over_p;
    const double radius =
        a / a_over_r * (1 - 1.5 * k2 * beta * (3 * theta2 - 1)) + 0.5 * k1 * (1 - theta2) * cos_2u;
    if (!(radius >= 1)) {
        return std::nullopt;
    }
    const double outward = a_over_r * e_sin - k1 / a * (1 - theta2) * sin_2u;
    const double onward = a_over_r * beta + k1 / a * ((1 - theta2) * cos_2u + 1.5 * (3 * theta2 - 1));
    const Angle along = turned(u, -0.25 * k2 * (7 * theta2 - 1) * sin_2u);
    const Angle node = angle_of(mean.node + 1.5 * k2 * cos_i_ * sin_2u);
    const Angle tilt = turned({cos_i_, sin_i_}, 1.5 * k2 * cos_i_ * sin_i_ * cos_2u);

    const Vector to_node{node.cos, node.sin, 0};
    const Vector to_apex{-node.sin * tilt.cos, node.cos * tilt.cos, tilt.sin};
    const Vector out = along.cos * to_node + along.sin * to_apex;
    const Vector ahead = along.cos * to_apex - along.sin * to_node;
    return State{radius * earth_radius * out, earth_radius * ke / (60 * root_a) * (outward * out + onward * ahead)};
}

std::optional<State> Sgp4::at(double minutes) const {
    const std::optional<Mean> mean = mean_at(minutes);
    return mean ? with_periodics(*mean) : std::nullopt;
}

bool Sgp4::surely_holds(double minutes) const {
    // More than the periodic terms can take off the perigee.
    constexpr double clearance = 40 / earth_radius;
    // Each term of the series grows steadily, so those of one sign bound it all the way.
    double most_shrunk = 0;
    double most_grown = 0;
    double power = 1;
    for (const double coefficient : shrink_) {
        power *= minutes;
        most_shrunk += std::max(coefficient * power, 0.0);
        most_grown += std::max(-coefficient * power, 0.0);
    }
    const double drift = eccentricity_rate_ * minutes;
    const double swing = 2 * std::abs(eccentricity_swing_);
    const double least_eccentricity = start_.eccentricity + std::min(drift, 0.0) - swing;
    const double most_eccentricity = start_.eccentricity + std::max(drift, 0.0) + swing;
    const double lowest = start_.axis * square(1 - most_shrunk) * (1 - most_eccentricity);
    return most_shrunk < 1 && most_grown <= greatest_growth && least_eccentricity >= lowest_eccentricity &&
           lowest >= 1 + clearance;
}

}  // namespace groundpipe::orbit
