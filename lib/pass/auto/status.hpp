// groundpipe-auto --status. It only reads.
#pragma once

#include "pass/auto/autopilot.hpp"
#include "pass/auto/ops_folder.hpp"

namespace groundpipe::pass {

[[nodiscard]] std::string describe_status(const OpsFolder& ops, const Outlook& outlook, Millis now);

}  // namespace groundpipe::pass
