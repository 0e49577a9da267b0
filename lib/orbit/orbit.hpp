// Where one set of elements puts its satellite, for as long as the model holds.
#pragma once

#include "orbit/earth.hpp"
#include "orbit/sgp4.hpp"

namespace groundpipe::orbit {

/// Why these elements cannot be used, or "".
[[nodiscard]] std::string objection_to(const Elements& elements);

/// Times given as a double are seconds from the epoch.
class Orbit {
public:
    /// Throws InputError if there is an objection.
    explicit Orbit(const Elements& elements);

    [[nodiscard]] double seconds_at(Millis time) const;
    [[nodiscard]] Millis time_at(double seconds) const;
    [[nodiscard]] Millis period() const { return std::llround(model_.period() * 60'000); }

    /// That time, or else the last one on the way there from the epoch at which the model holds.
    [[nodiscard]] double reach(double seconds);
    /// Fixed to the Earth's axes. Throws InputError if the time cannot be reached.
    [[nodiscard]] State at(double seconds);
    [[nodiscard]] State state_at(Millis time) { return at(seconds_at(time)); }
    /// After its first failure the model dips in and out of the ground for a while. This is what it gives
    /// meanwhile.
    [[nodiscard]] std::optional<State> during_reentry(Millis time) const;
    /// Throws the InputError that says why the model goes no further.
    [[noreturn]] void fail(double seconds) const;

private:
    /// How far the model is known to hold, in one direction from the epoch.
    struct Front {
        double direction = 1;
        double distance = 0;
        bool is_final = false;
        int steps = 0;
    };

    void advance(Front& front, double distance) const;

    Sgp4 model_;
    std::int64_t epoch_us_;
    double sidereal_at_epoch_;
    std::string label_;
    std::optional<Millis> decayed_;
    Front future_{1};
    Front past_{-1};
};

}  // namespace groundpipe::orbit
