// One pass, from the opening of the port to LOS: every-pass.plan, the queue, the gaps of files, and listening.
#pragma once

#include "pass/auto/queue_hold.hpp"

namespace groundpipe::pass {

struct FlightOrders {
    /// When this run began.
    Millis since = 0;
    bool fetches_gaps = false;
    /// False if something that was heard earlier may be missing from the journal.
    bool may_send = true;
};

/// What goes wrong is added to the record, and the listening goes on.
void fly_pass(const OpsFolder& ops, Ground& ground, const FlightOrders& orders, const std::string& dir,
              PassRecord& record);

/// Where the folder of a plan is that belongs to one pass.
[[nodiscard]] std::string own_plan_folder(const std::string& dir, PlanFate::Kind kind);

}  // namespace groundpipe::pass
