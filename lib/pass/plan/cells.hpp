// The cells of a spreadsheet's CSV.
#pragma once

#include <string>
#include <string_view>

#include "base/csv_rows.hpp"

namespace groundpipe::pass {

/// Without blanks, no-break spaces, and the ="..." that keeps a long number from being rounded.
[[nodiscard]] std::string_view tidy(std::string_view cell);

/// "tsexec Date (UTC)" is tsexec_date.
[[nodiscard]] std::string heading_of(std::string_view cell);

/// Whether the cell begins as a date, a time of day, AOS or +DURATION does.
[[nodiscard]] bool looks_like_time(std::string_view cell);

}  // namespace groundpipe::pass
