// groundpipe-report.
#pragma once

#include "base/error.hpp"
#include "cli/settings.hpp"

namespace groundpipe::cli {

Exit run_report(const std::vector<std::string>& dirs, const Settings& settings);

}  // namespace groundpipe::cli
