// A pass with its sky track, as a report shows it.
#pragma once

#include "cli/sky.hpp"
#include "pass/report/digest.hpp"
#include "pass/report/pass_record.hpp"

namespace groundpipe::cli {

[[nodiscard]] pass::Prediction prediction_of(const Sky& sky, const orbit::Satellite& satellite,
                                             const orbit::Pass& pass);

/// Throws UsageError.
[[nodiscard]] std::vector<pass::PlotChoice> plot_choices(const Settings& settings);

}  // namespace groundpipe::cli
