// The real port for one pass of groundpipe-auto, held open across its plans, with the rotator and the radio.
#pragma once

#include "cli/run/pass/request.hpp"
#include "cli/tracker.hpp"
#include "pass/auto/ground.hpp"

namespace groundpipe::cli {

/// All the arguments must outlive it.
[[nodiscard]] std::unique_ptr<pass::PassLink> open_station_link(const PassRequest& request, SendSetup& setup,
                                                                std::unique_ptr<Tracker> tracker,
                                                                const pass::PassRecord& record,
                                                                const File& downlink);

}  // namespace groundpipe::cli
