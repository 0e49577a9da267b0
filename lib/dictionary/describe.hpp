#pragma once

#include "dictionary/model.hpp"

namespace groundpipe::dictionary {

/// One line: the name, marks for hazard and readiness, and the description.
[[nodiscard]] std::string summarise(const Packet& command);

/// Several lines: each parameter's type, range, units, default, states and hazards.
[[nodiscard]] std::vector<std::string> describe(const Packet& command);

}  // namespace groundpipe::dictionary
