// Finds the passes of one orbit. Where geometry shows that the satellite cannot be in view, it leaps. Elsewhere it
// steps, and stops at every turn of the elevation, so that no pass is too short to be found.
#pragma once

#include "orbit/orbit.hpp"

namespace groundpipe::orbit {

/// Below this an orbit might never set.
inline constexpr double lowest_mask = -10;

/// Acquisition of signal, the highest elevation, and loss of signal. Angles are in degrees.
struct Pass {
    Millis aos = 0;
    Millis tca = 0;
    Millis los = 0;
    double max_elevation = 0;
    double aos_azimuth = 0;
    double los_azimuth = 0;
};

class PassSearch {
public:
    /// `mask` is in degrees. Both it and next() throw InputError where the orbit ends.
    PassSearch(const Elements& elements, const Station& station, double mask, Millis from);

    /// The next pass that ends after `from`, if it begins by `until`. It may also give one that begins later.
    [[nodiscard]] std::optional<Pass> next(Millis until);

    [[nodiscard]] Millis period() const { return orbit_.period(); }

private:
    struct Sample {
        double time = 0;
        State state;
        /// The sine of the elevation, less that of the mask.
        double clearance = 0;
        /// Has the sign of the elevation's rate.
        double climb = 0;
        double range = 0;
    };

    struct Slope {
        double value = 0;
        double rate = 0;
    };

    [[nodiscard]] Sample sample(double time);
    [[nodiscard]] Sample sample_after(const Sample& here, double step);
    [[nodiscard]] double stride_from(const Sample& here) const;
    [[nodiscard]] double time_out_of_view(const Sample& here) const;
    void advance();

    [[nodiscard]] static Slope clearance_of(const Sample& sample);
    [[nodiscard]] Slope climb_of(const Sample& sample) const;
    template <typename Measure>
    [[nodiscard]] Sample zero_between(const Sample& early, const Sample& late, Measure measure);

    Orbit orbit_;
    const Station& station_;
    double mask_;
    double sin_mask_;
    /// The elevation does not cross the mask twice between the two.
    Sample before_;
    Sample here_;
    /// The end of a step in which a turn was found.
    std::optional<Sample> ahead_;
};

}  // namespace groundpipe::orbit
