// What a queued plan must be, beyond building, before any of it goes out.
#pragma once

#include "pass/auto/ground.hpp"
#include "pass/auto/queue.hpp"

namespace groundpipe::pass {

/// Throws InputError if it has no command. So it does if it looks like a mended copy of a plan that was taken out
/// of the queue unfinished, and would run again what that has run.
void check_new_plan(const OpsFolder& ops, Ground& ground, const BuiltPlan& plan);

}  // namespace groundpipe::pass
