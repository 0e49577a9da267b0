// A journal that has not seen all of a folder's runs would let its commands run again. So each run leaves a line in
// the journal, and the folder remembers the latest.
#pragma once

#include "pass/folder/plan_history.hpp"

namespace groundpipe::pass {

/// Throws UsageError if the journal is missing, another, or an older copy.
void check_journal(const PassFolder& folder, const PlanHistory& history);

void leave_bookmark(PassFolder& folder, PlanHistory& history, const std::string& run);

}  // namespace groundpipe::pass
