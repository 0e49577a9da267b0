// groundpipe-auto.
#pragma once

#include "cli/run/pass/request.hpp"
#include "pass/auto/autopilot.hpp"

namespace groundpipe::cli {

struct AutoArguments {
    PassArguments pass;
    Millis lead = pass::default_lead;
    bool status = false;
    bool release = false;
    bool fetch_gaps = false;
    std::optional<std::string> blob_version;
};

Exit run_auto(const AutoArguments& arguments, const Settings& settings);

}  // namespace groundpipe::cli
