// All the sets of one satellite. At any time, the nearest one counts.
#pragma once

#include "orbit/elements.hpp"

namespace groundpipe::orbit {

class Satellite {
public:
    /// At least one. Those that SGP4 cannot use are dropped, unless all are such.
    explicit Satellite(std::vector<Elements> sets);

    [[nodiscard]] std::uint64_t number() const { return sets_.back().number; }
    [[nodiscard]] const std::string& name() const { return sets_.back().name; }
    [[nodiscard]] std::string label() const { return label_of(sets_.back()); }

    /// In order of epoch.
    [[nodiscard]] const std::vector<Elements>& sets() const { return sets_; }
    [[nodiscard]] std::size_t index_at(Millis time) const;
    [[nodiscard]] const Elements& nearest(Millis time) const { return sets_[index_at(time)]; }
    /// The last time at which that set is the nearest.
    [[nodiscard]] Millis handover(std::size_t index) const;

    /// The time of that span which is furthest from any epoch.
    [[nodiscard]] Millis least_known(Millis from, Millis to) const;
    [[nodiscard]] Millis age_at(Millis time) const { return std::abs(time - nearest(time).epoch()); }

private:
    std::vector<Elements> sets_;
};

/// In order of number.
[[nodiscard]] std::vector<Satellite> satellites_of(const std::vector<Elements>& sets);

/// By number, or else by name in any letter case. Throws UsageError if the name fits several.
[[nodiscard]] std::optional<std::uint64_t> find_satellite(const std::vector<Elements>& sets,
                                                          std::string_view wanted);

}  // namespace groundpipe::orbit
