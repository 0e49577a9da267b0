// sat-track.
#pragma once

#include "cli/rows.hpp"

namespace groundpipe::cli {

struct TrackArguments {
    std::optional<std::uint64_t> at;
    std::optional<std::uint64_t> from;
    std::optional<std::uint64_t> to;
    Millis step = 1000;
    RowFormat format = RowFormat::json;
};

Exit run_track(const TrackArguments& arguments, const Settings& settings);

}  // namespace groundpipe::cli
