// A pass as the station sees it, step by step.
#pragma once

#include "orbit/pass_search.hpp"
#include "orbit/steering.hpp"

namespace groundpipe::orbit {

struct Fix {
    Millis time = 0;
    Look look;
    Place below;
};

[[nodiscard]] Fix fix_of(const State& state, const Station& station, Millis time);

class Track {
public:
    /// From AOS, with LOS as its last fix.
    Track(const Elements& elements, const Station& station, const Pass& pass, Millis step);

    [[nodiscard]] const std::vector<Fix>& fixes() const { return fixes_; }
    /// The latest fix by that time; before AOS, the first.
    [[nodiscard]] std::size_t index_at(Millis time) const;
    [[nodiscard]] std::vector<Pointing> pointings() const;

private:
    std::vector<Fix> fixes_;
};

}  // namespace groundpipe::orbit
