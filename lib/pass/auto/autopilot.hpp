// One run of groundpipe-auto: it finishes what a crash left, looks over the plans, and flies the pass that is due.
#pragma once

#include "pass/auto/ground.hpp"
#include "pass/auto/notices.hpp"

namespace groundpipe::pass {

inline constexpr Millis default_lead = 360'000;

struct AutoOrders {
    std::string dir;
    Millis lead = default_lead;
    bool fetches_gaps = false;
    /// For a person at a terminal: what cron has heard already is told again.
    bool repeats_notices = false;
};

struct Outlook {
    /// The next few, from now.
    std::vector<Prediction> passes;
    /// What is wrong with the station.
    std::function<std::vector<Notice>()> troubles;
};

/// Hears each thing for which a person is needed, and a line that says which pass they are about.
using Teller = std::function<void(const Finding&)>;

/// The status is that of what was told. Throws Error.
Exit run_autopilot(const AutoOrders& orders, const Outlook& outlook, Ground& ground, const Teller& tell);

}  // namespace groundpipe::pass
