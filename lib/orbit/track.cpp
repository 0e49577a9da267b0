#include "orbit/track.hpp"

#include <algorithm>

namespace groundpipe::orbit {

Fix fix_of(const State& state, const Station& station, Millis time) {
    return {time, station.look_at(state), place_of(state.position)};
}

Track::Track(const Elements& elements, const Station& station, const Pass& pass, Millis step) {
    Orbit orbit(elements);
    for (Millis time = pass.aos; time < pass.los; time += step) {
        fixes_.push_back(fix_of(orbit.state_at(time), station, time));
    }
    fixes_.push_back(fix_of(orbit.state_at(pass.los), station, pass.los));
}

std::size_t Track::index_at(Millis time) const {
    const auto later = std::ranges::upper_bound(fixes_, time, {}, &Fix::time);
    return later == fixes_.begin() ? 0 : later - fixes_.begin() - 1;
}

std::vector<Pointing> Track::pointings() const {
    std::vector<Pointing> pointings;
    pointings.reserve(fixes_.size());
    for (const Fix& fix : fixes_) {
        pointings.push_back({fix.look.azimuth, fix.look.elevation});
    }
    return pointings;
}

}  // namespace groundpipe::orbit
