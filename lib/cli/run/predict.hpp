// sat-passes.
#pragma once

#include "cli/rows.hpp"

namespace groundpipe::cli {

struct PredictArguments {
    std::optional<std::uint64_t> from;
    std::optional<std::uint64_t> to;
    std::optional<std::size_t> count;
    RowFormat format = RowFormat::json;
};

Exit run_predict(const PredictArguments& arguments, const Settings& settings);

/// To a thousandth of a degree, from 0 to below 360.
[[nodiscard]] double shown_azimuth(double azimuth);

}  // namespace groundpipe::cli
