// One set of mean orbital elements, whatever form it came in.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/time.hpp"

namespace groundpipe::orbit {

inline constexpr Millis one_day = 86'400'000;
inline constexpr std::uint64_t highest_catalogue_number = 999'999'999;

struct Elements {
    std::uint64_t number = 0;
    /// May be empty.
    std::string name;
    /// Unix microseconds.
    std::int64_t epoch_us = 0;
    /// Revolutions a day.
    double mean_motion = 0;
    double eccentricity = 0;
    /// These four are in degrees.
    double inclination = 0;
    double node = 0;
    double perigee = 0;
    double mean_anomaly = 0;
    double bstar = 0;
    /// The theory that they were fitted for, if it is not SGP4.
    std::string other_theory;
    /// The day of re-entry, where the catalogue gives one.
    std::optional<Millis> decayed;

    [[nodiscard]] Millis epoch() const { return epoch_us / 1000; }
    /// Throws InputError for a value that no orbit has.
    void check() const;
};

/// A set that could not be read.
struct DamagedSet {
    /// With its place.
    std::string message;
    /// As far as they could be made out.
    std::optional<std::uint64_t> number;
    std::string name;
};

struct Catalogue {
    std::vector<Elements> sets;
    std::vector<DamagedSet> damaged;
    std::vector<std::string> warnings;
};

/// Digits, or Alpha-5.
[[nodiscard]] std::optional<std::uint64_t> parse_catalogue_number(std::string_view text);

/// For Elements::other_theory.
[[nodiscard]] std::string theory_of_ephemeris_type(std::string_view type);

/// "FRONTIERSAT (69015)", or the number alone.
[[nodiscard]] std::string label_of(const Elements& elements);

}  // namespace groundpipe::orbit
