// The pictures of a report, as inline SVG. Their colours come from the page's style.
#pragma once

#include "pass/report/assessment.hpp"

namespace groundpipe::pass {

/// The series has at least one point.
[[nodiscard]] std::string series_chart(const Series& series);

/// North is up and the zenith in the middle. The prediction has a track.
[[nodiscard]] std::string sky_chart(const Prediction& prediction, const std::vector<TimeSpan>& heard);

/// A bar with the gaps marked.
[[nodiscard]] std::string file_chart(const FileFate& file);

}  // namespace groundpipe::pass
