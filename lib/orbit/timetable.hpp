// Passes as a table for people.
#pragma once

#include "orbit/pass_search.hpp"

namespace groundpipe::orbit {

/// "50.8688 N, 114.2910 W, 1279 m"
[[nodiscard]] std::string describe_place(const Place& place);
/// "NNE"
[[nodiscard]] std::string_view compass_point(double azimuth);
/// To the nearest second: "2026-11-19" and "07:02:36".
[[nodiscard]] std::string date_of(Millis time);
[[nodiscard]] std::string clock_of(Millis time);

class Timetable {
public:
    [[nodiscard]] static std::string heading(bool names_satellites);
    /// With a blank line before each new day. `satellite` is the last column, and may be empty.
    [[nodiscard]] std::string row(const Pass& pass, std::string_view satellite);

private:
    std::string date_;
};

}  // namespace groundpipe::orbit
