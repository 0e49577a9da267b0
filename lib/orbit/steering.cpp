#include "orbit/steering.hpp"

#include <algorithm>
#include <array>

#include "base/error.hpp"
#include "base/real.hpp"
#include "orbit/geometry.hpp"

namespace groundpipe::orbit {
namespace {

using Path = std::vector<Pointing>;

// Above this peak the azimuth would swing by more than 15 degrees a second.
constexpr double overhead = 87;
// Over the top, the azimuth is eased across from this elevation on.
constexpr double easing_from = 45;
// To point this far off at a stop costs less than a minute of unwinding.
constexpr double tolerated_overshoot = 2;
// In order of preference: azimuths as a compass gives them come first.
constexpr std::array<double, 5> whole_turns{0, 360, -360, 720, -720};

Path unwrapped(Path path) {
    for (std::size_t index = 1; index < path.size(); ++index) {
        const double before = path[index - 1].azimuth;
        path[index].azimuth = before + std::remainder(path[index].azimuth - before, 360);
    }
    return path;
}

Pointing flip(const Pointing& pointing) {
    return {std::fmod(pointing.azimuth + 180, 360), 180 - pointing.elevation};
}

Path flipped(Path path) {
    std::ranges::transform(path, path.begin(), flip);
    return path;
}

// Keeps the azimuth nearly still, and lets the elevation run on from 0 to 180.
Path over_the_top(Path path) {
    const auto is_high = [](const Pointing& each) { return each.elevation >= easing_from; };
    const auto first = std::ranges::find_if(path, is_high);
    const auto last = std::find_if(path.rbegin(), path.rend(), is_high).base() - 1;
    const double start = first->azimuth;
    const double swing = std::remainder(last->azimuth + 180 - start, 360);
    for (auto each = first; each <= last; ++each) {
        const double part =
            static_cast<double>(each - first) / static_cast<double>(std::max<long>(last - first, 1));
        const double azimuth = start + swing * part;
        const double ahead = std::cos(each->elevation * degree) * std::cos((each->azimuth - azimuth) * degree);
        *each = {azimuth, std::atan2(std::sin(each->elevation * degree), ahead) / degree};
    }
    std::transform(last + 1, path.end(), last + 1, flip);
    return path;
}

std::vector<Path> candidates_for(const Path& sky, const RotatorLimits& limits) {
    const bool can_flip = limits.max_elevation >= 180 - tolerated_overshoot;
    const bool is_overhead = std::ranges::max(sky, {}, &Pointing::elevation).elevation >= overhead;
    // Under a very high mask the ends of the pass are not opposite each other.
    const bool crosses = std::abs(std::remainder(sky.back().azimuth - sky.front().azimuth, 360)) > 150;
    std::vector<Path> candidates;
    if (can_flip && is_overhead && crosses) {
        candidates = {unwrapped(over_the_top(sky)), unwrapped(flipped(over_the_top(sky)))};
    }
    candidates.push_back(unwrapped(sky));
    if (can_flip) {
        candidates.push_back(unwrapped(flipped(sky)));
    }
    return candidates;
}

double overshoot(double azimuth, const RotatorLimits& limits) {
    return std::max({limits.min_azimuth - azimuth, azimuth - limits.max_azimuth, 0.0});
}

std::optional<Path> fitted(Path path, const RotatorLimits& limits, double tolerance) {
    const auto [low, high] = std::ranges::minmax(path, {}, &Pointing::azimuth);
    for (const double turn : whole_turns) {
        if (std::max(overshoot(low.azimuth + turn, limits), overshoot(high.azimuth + turn, limits)) <= tolerance) {
            for (Pointing& each : path) {
                each.azimuth += turn;
            }
            return path;
        }
    }
    return std::nullopt;
}

// Stays on each turn for as long as it is within the limits.
Steering with_unwinding(Path path, const RotatorLimits& limits) {
    double worst = 0;
    double turn = 0;
    for (std::size_t index = 0; index < path.size(); ++index) {
        const double azimuth = path[index].azimuth;
        const double best =
            std::ranges::min(whole_turns, {}, [&](double each) { return overshoot(azimuth + each, limits); });
        if (index == 0 || overshoot(azimuth + best, limits) < overshoot(azimuth + turn, limits)) {
            turn = best;
        }
        path[index].azimuth += turn;
        worst = std::max(worst, overshoot(path[index].azimuth, limits));
    }
    if (worst > tolerated_overshoot) {
        return {path, fmt::format("the pass leaves its range of azimuth by up to {:.0f} degrees", worst)};
    }
    return {path, "the pass crosses its stop, so it has to unwind on the way"};
}

Steering plan_azimuths(const Path& sky, const RotatorLimits& limits) {
    const std::vector<Path> candidates = candidates_for(sky, limits);
    for (const double tolerance : {0.0, tolerated_overshoot}) {
        for (const Path& candidate : candidates) {
            if (std::optional<Path> path = fitted(candidate, limits, tolerance)) {
                return {std::move(*path)};
            }
        }
    }
    return with_unwinding(unwrapped(sky), limits);
}

Path turned_about(Path path) {
    for (Pointing& each : path) {
        // Exactly at the stop, Hamlib would pick the other end of the range.
        each.azimuth = std::fmod(std::min(each.azimuth, 359.99) + 180, 360);
    }
    return path;
}

}  // namespace

void RotatorLimits::check() const {
    const bool azimuths_fit = -720 <= min_azimuth && min_azimuth <= max_azimuth && max_azimuth <= 720;
    const bool elevations_fit = -180 <= min_elevation && min_elevation <= max_elevation && max_elevation <= 360;
    if (!azimuths_fit || !elevations_fit) {
        throw InputError("azimuth {} to {} and elevation {} to {} is no rotator's range", min_azimuth, max_azimuth,
                         min_elevation, max_elevation);
    }
}

RotatorLimits parse_rotator_limits(std::string_view text) {
    std::vector<double> numbers;
    for (const std::string_view part : split(text, ',')) {
        numbers.push_back(parse_real(trim(part)).value_or(NAN));
    }
    if (numbers.size() != 4 || std::ranges::any_of(numbers, [](double each) { return std::isnan(each); })) {
        throw InputError("{} is not the least and greatest azimuth and elevation, as in 0,450,0,90", quote(text));
    }
    const RotatorLimits limits{numbers[0], numbers[1], numbers[2], numbers[3]};
    limits.check();
    return limits;
}

RotatorLimits narrowed(const RotatorLimits& driver, const RotatorLimits& mast) {
    const RotatorLimits both{std::max(driver.min_azimuth, mast.min_azimuth),
                             std::min(driver.max_azimuth, mast.max_azimuth),
                             std::max(driver.min_elevation, mast.min_elevation),
                             std::min(driver.max_elevation, mast.max_elevation), driver.stops_at_south};
    both.check();
    return both;
}

Steering plan_steering(std::span<const Pointing> sky, const RotatorLimits& limits) {
    const Path track(sky.begin(), sky.end());
    const bool is_turned = limits.stops_at_south && limits.min_azimuth <= 0 && limits.max_azimuth >= 360;
    const RotatorLimits range = is_turned ? narrowed(limits, {0, 360, -180, 360}) : limits;
    Steering steering = plan_azimuths(is_turned ? turned_about(track) : track, range);
    const double peak = std::ranges::max(track, {}, &Pointing::elevation).elevation;
    // A rotator with no elevation at all is meant to be so.
    if (range.max_elevation > range.min_elevation && peak > range.max_elevation + tolerated_overshoot) {
        steering.shortfall += fmt::format("{}the pass peaks {:.0f} degrees above its range",
                                          steering.shortfall.empty() ? "" : "; ", peak - range.max_elevation);
    }
    for (Pointing& each : steering.path) {
        each.azimuth = std::clamp(each.azimuth, range.min_azimuth, range.max_azimuth);
        each.elevation = std::clamp(each.elevation, range.min_elevation, range.max_elevation);
    }
    if (is_turned) {
        steering.path = turned_about(steering.path);
    }
    return steering;
}

}  // namespace groundpipe::orbit
