// What became of a plan's commands, from its sender and the journal.
#pragma once

#include "pass/report/pass_record.hpp"
#include "pass/send/sender.hpp"

namespace groundpipe::pass {

/// Sets the plan's commands, and adds the warnings about those that went out at `since` or later. The sender need
/// not have sent anything itself.
void take_fates(const Sender& sender, Millis since, PlanFate& plan);

/// Takes in the answers that the journal has gained since.
void refresh_fates(const Ledger& ledger, PlanFate& plan);

}  // namespace groundpipe::pass
