// An OpenC3 plugin or a COSMOS 4 project as a mission.
#pragma once

#include "missions/mission.hpp"

namespace groundpipe::missions {

/// `origin` says who named the folder. Throws UsageError.
[[nodiscard]] Mission read_project(const std::string& folder, const ProjectChoice& choice,
                                   const std::string& origin);

}  // namespace groundpipe::missions
