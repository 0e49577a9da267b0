#include "orbit/pass_search.hpp"

#include <algorithm>

#include "base/error.hpp"

namespace groundpipe::orbit {
namespace {

// Of the orbit, in radians. A peak and the dips beside it are about half a turn apart.
constexpr double stride_angle = 0.4;
// The orbit's plane drifts by up to 10 degrees a day under the turning Earth.
constexpr double fastest_turning = earth_rotation * 1.03;
// The plumb line misses the Earth's centre by up to 0.19 degrees, and the plane wobbles by less.
constexpr double angle_margin = 0.3 * degree;
constexpr double height_margin_km = 50;
constexpr double precision_s = 2e-4;
constexpr double longest_pass_s = 86'400;

constexpr Vector spin{0, 0, earth_rotation};

// The ellipse that the satellite is on at one moment.
struct Ellipse {
    explicit Ellipse(const State& fixed) {
        const Vector velocity = fixed.velocity + cross(spin, fixed.position);
        momentum = cross(fixed.position, velocity);
        const double parameter = dot(momentum, momentum) / earth_mu;
        const double over_axis = 2 / length(fixed.position) - dot(velocity, velocity) / earth_mu;
        const double eccentricity = std::sqrt(std::clamp(1 - parameter * over_axis, 0.0, 0.9));
        const double lowest = std::max(parameter / (1 + eccentricity) - height_margin_km, earth_radius);
        highest = parameter / (1 - eccentricity) + height_margin_km;
        fastest = length(momentum) / (lowest * lowest) + fastest_turning;
    }

    Vector momentum;
    double highest = 0;
    /// The most that its angle from a station can change in a second.
    double fastest = 0;
};

}  // namespace

PassSearch::PassSearch(const Elements& elements, const Station& station, double mask, Millis from)
    : orbit_(elements), station_(station), mask_(mask * degree), sin_mask_(std::sin(mask_)) {
    const double start = orbit_.seconds_at(from);
    here_ = sample(start);
    // A pass that is in progress is followed from its true beginning.
    while (here_.clearance >= 0) {
        if (start - here_.time > longest_pass_s) {
            throw InputError("{}: it never sets", label_of(elements));
        }
        here_ = sample(here_.time - stride_from(here_));
    }
}

PassSearch::Sample PassSearch::sample(double time) {
    const State state = orbit_.at(time);
    const Vector sight = state.position - station_.position();
    const double range2 = dot(sight, sight);
    const double range = std::sqrt(range2);
    const double height = dot(sight, station_.up());
    return {.time = time,
            .state = state,
            .clearance = height / range - sin_mask_,
            .climb = dot(state.velocity, station_.up()) * range2 - height * dot(sight, state.velocity),
            .range = range};
}

// A step past the end of the orbit is cut short, as a pass may lie before that.
PassSearch::Sample PassSearch::sample_after(const Sample& here, double step) {
    const double time = orbit_.reach(here.time + step);
    if (time <= here.time) {
        orbit_.fail(time);
    }
    return sample(time);
}

double PassSearch::stride_from(const Sample& here) const { return stride_angle / Ellipse(here.state).fastest; }

// All angles are at the Earth's centre. The satellite can be in view only within `reach` of the station.
double PassSearch::time_out_of_view(const Sample& here) const {
    const Ellipse ellipse(here.state);
    const double ground = length(station_.position());
    const double mask = mask_ - angle_margin;
    const double reach = std::acos(std::min(ground * std::cos(mask) / ellipse.highest, 1.0)) - mask;

    const Vector station = 1 / ground * station_.position();
    const Vector outward = 1 / length(here.state.position) * here.state.position;
    const Vector pole = 1 / length(ellipse.momentum) * ellipse.momentum;
    const double off_plane = std::asin(std::min(std::abs(dot(station, pole)), 1.0));
    const double until_near_plane = (off_plane - reach) / fastest_turning;

    // How far it has to go round to draw level with the station.
    const double to_go = half_turn - std::atan2(dot(station, cross(pole, outward)), -dot(station, outward));
    if (to_go > full_turn - reach) {
        return until_near_plane;
    }
    // The far side of the orbit is a quarter turn away, until the station has moved.
    const double far_side_is_safe = (half_turn / 2 - reach) / fastest_turning;
    return std::max(until_near_plane, std::min((to_go - reach) / ellipse.fastest, far_side_is_safe));
}

void PassSearch::advance() {
    before_ = here_;
    if (ahead_) {
        here_ = *ahead_;
        ahead_.reset();
        return;
    }
    const bool is_up = before_.clearance >= 0;
    const double stride = stride_from(before_);
    const double leap = is_up ? 0 : time_out_of_view(before_);
    here_ = sample_after(before_, std::max(stride, leap));
    const bool has_peak = before_.climb > 0 && here_.climb <= 0;
    const bool has_dip = before_.climb < 0 && here_.climb >= 0;
    if (leap < stride && (has_peak || (has_dip && is_up))) {
        ahead_ = here_;
        here_ = zero_between(before_, *ahead_, [this](const Sample& each) { return climb_of(each); });
    }
}

PassSearch::Slope PassSearch::clearance_of(const Sample& sample) {
    return {sample.clearance, sample.climb / (sample.range * sample.range * sample.range)};
}

// The rate only guides the search, so plain gravity is enough.
PassSearch::Slope PassSearch::climb_of(const Sample& sample) const {
    const auto& [position, velocity] = sample.state;
    const double radius = length(position);
    const Vector pull =
        -earth_mu / (radius * radius * radius) * position - cross(spin, 2 * velocity + cross(spin, position));
    const Vector sight = position - station_.position();
    const Vector& up = station_.up();
    return {sample.climb, dot(up, pull) * dot(sight, sight) + dot(up, velocity) * dot(sight, velocity) -
                              dot(up, sight) * (dot(velocity, velocity) + dot(sight, pull))};
}

// Newton's method, which halves the bracket whenever it would leave it.
template <typename Measure>
PassSearch::Sample PassSearch::zero_between(const Sample& early, const Sample& late, Measure measure) {
    constexpr int most_steps = 60;
    const double first = measure(early).value;
    const double last = measure(late).value;
    double low = early.time;
    double high = late.time;
    Sample guess = sample(std::clamp(low + (high - low) * first / (first - last), low, high));
    for (int count = 0; count < most_steps && high - low > precision_s; ++count) {
        const Slope slope = measure(guess);
        const double step = -slope.value / slope.rate;
        if (std::abs(step) < precision_s) {
            guess.time += step;
            break;
        }
        if ((slope.value < 0) == (first < 0)) {
            low = guess.time;
        } else {
            high = guess.time;
        }
        const double newton = guess.time + step;
        guess = sample(newton > low && newton < high ? newton : (low + high) / 2);
    }
    return guess;
}

std::optional<Pass> PassSearch::next(Millis until) {
    const double end = orbit_.seconds_at(until);
    while (here_.clearance < 0) {
        if (here_.time > end) {
            return std::nullopt;
        }
        advance();
    }
    const Sample rise = zero_between(before_, here_, clearance_of);
    Sample peak = here_;
    while (here_.clearance >= 0) {
        if (here_.time - rise.time > longest_pass_s) {
            orbit_.fail(here_.time);
        }
        peak = here_.clearance > peak.clearance ? here_ : peak;
        advance();
    }
    const Sample set = zero_between(before_, here_, clearance_of);
    return Pass{.aos = orbit_.time_at(rise.time),
                .tca = orbit_.time_at(peak.time),
                .los = orbit_.time_at(set.time),
                .max_elevation = station_.look_at(peak.state).elevation,
                .aos_azimuth = station_.look_at(rise.state).azimuth,
                .los_azimuth = station_.look_at(set.state).azimuth};
}

}  // namespace groundpipe::orbit
