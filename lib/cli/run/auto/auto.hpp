// groundpipe-auto.
#pragma once

#include "cli/run/pass/request.hpp"

namespace groundpipe::cli {

struct AutoArguments {
    PassArguments pass;
    Millis lead = 360'000;
    bool status = false;
    bool release = false;
    bool fetch_gaps = false;
    std::optional<std::string> blob_version;
};

Exit run_auto(const AutoArguments& arguments, const Settings& settings);

}  // namespace groundpipe::cli
