#include "orbit/orbit.hpp"

#include <algorithm>

#include "base/error.hpp"

namespace groundpipe::orbit {
namespace {

constexpr double day = 86'400;
// Near its end the model is tried this often. An orbit that stays so low for two months is none.
constexpr double trial_step = 20;
constexpr int most_trials = 260'000;

std::string minute_of(Millis time) { return format_time(std::max<Millis>(time, 0)).substr(0, 16) + "Z"; }

}  // namespace

std::string objection_to(const Elements& elements) {
    if (!elements.other_theory.empty()) {
        return fmt::format("its elements are for {}, and would give wrong positions under SGP4",
                           elements.other_theory);
    }
    if (const double period = Sgp4(elements).period(); !(period > 0 && period < longest_period)) {
        return fmt::format("its orbit takes {:.0f} minutes, and those of {} or more need the deep-space model",
                           1440 / elements.mean_motion, longest_period);
    }
    return "";
}

Orbit::Orbit(const Elements& elements)
    : model_(elements),
      epoch_us_(elements.epoch_us),
      sidereal_at_epoch_(sidereal_angle(elements.epoch_us)),
      label_(label_of(elements)),
      decayed_(elements.decayed) {
    if (const std::string objection = objection_to(elements); !objection.empty()) {
        throw InputError("{}: {}", label_, objection);
    }
}

double Orbit::seconds_at(Millis time) const { return static_cast<double>(time * 1000 - epoch_us_) / 1e6; }

Millis Orbit::time_at(double seconds) const {
    return epoch_us_ / 1000 + std::llround(seconds * 1000 + static_cast<double>(epoch_us_ % 1000) / 1000);
}

void Orbit::advance(Front& front, double distance) const {
    double stride = std::max(distance - front.distance, day);
    while (front.distance < distance && stride > trial_step && front.steps == 0) {
        if (model_.surely_holds(front.direction * (front.distance + stride) / 60)) {
            front.distance += stride;
        } else {
            stride /= 2;
        }
    }
    while (front.distance < distance && !front.is_final) {
        const double next = front.distance + trial_step;
        front.is_final = ++front.steps > most_trials || !model_.at(front.direction * next / 60);
        front.distance = front.is_final ? front.distance : next;
    }
}

double Orbit::reach(double seconds) {
    if (decayed_) {
        seconds = std::min(seconds, seconds_at(*decayed_ + one_day));
    }
    Front& front = seconds < 0 ? past_ : future_;
    if (std::abs(seconds) > front.distance) {
        advance(front, std::abs(seconds));
    }
    return front.direction * std::min(std::abs(seconds), front.distance);
}

State Orbit::at(double seconds) {
    const double reached = reach(seconds);
    const std::optional<State> state = reached == seconds ? model_.at(seconds / 60) : std::nullopt;
    if (!state) {
        fail(reached);
    }
    return earth_fixed(*state, sidereal_at_epoch_ + sidereal_rate * seconds);
}

std::optional<State> Orbit::during_reentry(Millis time) const {
    constexpr double top_of_air_km = 100;
    const double seconds = seconds_at(time);
    const std::optional<State> state = decayed_ ? std::nullopt : model_.at(seconds / 60);
    if (!state || length(state->position) > earth_radius + top_of_air_km) {
        return std::nullopt;
    }
    return earth_fixed(*state, sidereal_at_epoch_ + sidereal_rate * seconds);
}

void Orbit::fail(double seconds) const {
    if (decayed_ && time_at(seconds) >= *decayed_) {
        throw InputError("{}: it decayed on {}, by the catalogue", label_, minute_of(*decayed_).substr(0, 10));
    }
    if (seconds < 0) {
        throw InputError("{}: its elements cannot be carried back before {}, as its orbit decays too fast", label_,
                         minute_of(time_at(seconds)));
    }
    throw InputError("{}: it has decayed; by its elements it re-enters at about {}", label_,
                     minute_of(time_at(seconds)));
}

}  // namespace groundpipe::orbit
