// Two-line elements, with or without a line for the name.
#pragma once

#include "orbit/elements.hpp"

namespace groundpipe::orbit {

/// Whether the line begins as that line of a set does: `which` is '1' or '2'.
[[nodiscard]] bool is_tle_line(std::string_view line, char which);

struct TleText {
    std::string_view name;
    std::string_view first;
    std::string_view second;
};

/// Adds a set, or its damage. Messages start with the place of the line that they are about.
void add_tle(const TleText& text, std::string_view first_place, std::string_view second_place,
             Catalogue& catalogue);

void read_tle_file(std::string_view text, const std::string& file, Catalogue& catalogue);

}  // namespace groundpipe::orbit
