// The station as groundpipe-auto finds it: the real clock and port, and the other tools.
#pragma once

#include "cli/devices.hpp"
#include "cli/run/auto/horizon.hpp"
#include "cli/run/pass/request.hpp"
#include "pass/auto/ground.hpp"

namespace groundpipe::cli {

/// What the user has asked of those tools.
struct ToolOptions {
    std::vector<std::string> report;
    std::vector<std::string> gaps;
};

/// The request is for no plan and no time. It and the horizon must outlive the result.
[[nodiscard]] std::unique_ptr<pass::Ground> make_station(const PassRequest& request, const Horizon& horizon,
                                                         Devices devices, ToolOptions options);

}  // namespace groundpipe::cli
