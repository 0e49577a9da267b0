// groundpipe-pass: one unattended pass, from plan to summary.
#pragma once

#include "cli/run/pass/request.hpp"

namespace groundpipe::cli {

Exit run_pass(const PassArguments& arguments, const Settings& settings);

}  // namespace groundpipe::cli
