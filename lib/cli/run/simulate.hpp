#pragma once

#include "cli/settings.hpp"
#include "sim/satellite.hpp"

namespace groundpipe::cli {

struct SimulateArguments {
    std::vector<std::string> command;
    std::optional<std::string> link_path;
    std::optional<std::string> trace;
    std::optional<Millis> beacon_interval;
    std::optional<Millis> reboot_after;
    sim::ComputerOptions computer;
    sim::LinkOptions link;
};

/// With a command, the result is that command's exit status.
Exit run_simulation(SimulateArguments arguments, const Settings& settings);

}  // namespace groundpipe::cli
