// What stands above a CSV header is a title and is not built, so a command there must not pass in silence.
#pragma once

#include "pass/plan/cells.hpp"
#include "pass/plan/plan.hpp"

namespace groundpipe::pass {

/// A fault if the row holds a command, and a warning if it might.
void check_title(const CsvRow& row, const PlanListener& listener);

}  // namespace groundpipe::pass
