// One plan flown over several passes against the simulator, on an injected clock, with a real pass folder and
// journal. What ran aboard is then held against what the operator was told.
#pragma once

#include <set>
#include <string>

#include "missions/missions.hpp"
#include "support/support.hpp"

namespace groundpipe::test {

enum class Rule {
    nothing_runs_twice,
    nothing_follows_a_failure,
    nothing_is_late_unannounced,
    silent_success_is_true,
};

/// A safeguard that is taken away, to show that a rule can be broken.
enum class Sabotage { none, trust_any_journal, ignore_beacons, ignore_failures, slow_clock, rehearse_as_real };

struct CampaignResult {
    std::set<Rule> broken;
    bool ended_in_silent_success = false;
    std::size_t commands = 0;
    std::size_t executions = 0;
};

[[nodiscard]] CampaignResult fly_campaign(dictionary::Dictionary& dictionary, Mission mission, Random& random,
                                          Sabotage sabotage);

}  // namespace groundpipe::test
