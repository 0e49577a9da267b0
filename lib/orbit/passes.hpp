// The passes of one satellite in a window, each from the set of elements that is nearest to it.
#pragma once

#include "orbit/pass_search.hpp"
#include "orbit/satellite.hpp"

namespace groundpipe::orbit {

/// The satellite and the station must outlive it.
class Passes {
public:
    Passes(const Satellite& satellite, const Station& station, double mask, Millis from);

    /// The next that ends after `from`, if it begins by `until`; a later call may ask further. Throws InputError
    /// if the elements cannot be used, or the orbit ends first.
    [[nodiscard]] std::optional<Pass> next(Millis until);

private:
    [[nodiscard]] bool is_new(const Pass& pass) const;

    const Satellite& satellite_;
    const Station& station_;
    double mask_;
    Millis from_;
    std::size_t index_;
    Millis search_from_;
    std::optional<PassSearch> search_;
    std::optional<Pass> found_;
    /// The last that was given, and the set that it came from.
    std::optional<Pass> given_;
    std::size_t given_index_ = 0;
};

}  // namespace groundpipe::orbit
