#include "unit/pass/campaign.hpp"

#include "pass/send/summary.hpp"
#include "unit/pass/world.hpp"

namespace groundpipe::test {
namespace {

CampaignResult fly(Random& random, Sabotage sabotage) {
    const Mission mission = random.between(0, 2) == 0 ? Mission::cts1 : Mission::cts1_flight;
    return fly_campaign(dictionary_of(mission), mission, random, sabotage);
}

bool breaks(Sabotage sabotage, Rule rule) {
    for (std::uint64_t seed = 1; seed <= 1000; ++seed) {
        Random random(seed);
        if (fly(random, sabotage).broken.contains(rule)) {
            return true;
        }
    }
    return false;
}

// One pass of 100 scheduled commands, as groundpipe-pass sends them.
void fly_scheduled(World& world) {
    const Millis due = world.now + 900'000;
    pass::Ledger ledger;
    pass::Sender sender(
        {.needs_guard = true,
         .until = world.now + 600'000,
         .await = true,
         .reconnect = true,
         .scheduled_copies = 4},
        ledger, [](const pass::Event&) {}, world.now);
    pass::MessageReader reader("plan", false, [&](pass::Message message) { sender.add(std::move(message)); });
    reader.feed(cts1::render(cts1::guard_command(), cts1::Dialect::flight) + "\n");
    for (std::uint64_t tssent = 1; tssent <= 100; ++tssent) {
        reader.feed(cts1::render({"hello_world", "", tssent, due}, cts1::Dialect::flight) + "\n");
    }
    sender.end_of_input();
    while (!sender.done()) {
        if (const auto frame = sender.next(world.now)) {
            world.uplink(*frame);
            sender.written(world.now);
        }
        sender.receive(world.advance(), world.now);
    }
    world.wait_until(due + 200'000);
    CHECK(pass::Summary(sender).code == Exit::done);
    for (const pass::Entry& entry : ledger.entries()) {
        CHECK((!entry.receipt || world.ran.contains(entry.tssent)));
    }
}

}  // namespace

TEST_CASE("1,000 campaigns keep every rule") {
    std::size_t silent_successes = 0;
    std::size_t commands = 0;
    std::size_t executions = 0;

    for_each_seed(1000, [&](Random& random) {
        const CampaignResult result = fly(random, Sabotage::none);
        for (const Rule rule : result.broken) {
            FAIL_CHECK("a rule is broken: ", static_cast<int>(rule));
        }
        silent_successes += result.ended_in_silent_success ? 1 : 0;
        commands += result.commands;
        executions += result.executions;
    });

    // A sender that sent nothing, or always complained, would break no rule.
    CHECK(silent_successes > 250);
    CHECK(executions > commands * 2 / 3);
}

TEST_CASE("each rule of a campaign breaks when its safeguard is taken away") {
    CHECK(breaks(Sabotage::trust_any_journal, Rule::nothing_runs_twice));
    CHECK(breaks(Sabotage::ignore_beacons, Rule::nothing_runs_twice));
    CHECK(breaks(Sabotage::ignore_failures, Rule::nothing_follows_a_failure));
    CHECK(breaks(Sabotage::slow_clock, Rule::nothing_is_late_unannounced));
    CHECK(breaks(Sabotage::rehearse_as_real, Rule::silent_success_is_true));
}

TEST_CASE("at 20% loss each way, at least 99 in 100 scheduled commands run, and none twice") {
    std::size_t executions = 0;

    for_each_seed(100, [&](Random& random) {
        const sim::LinkOptions link{.loss = 0.2, .latency = 200, .seed = random.between(0, 1U << 30U)};
        World world(dictionary_of(Mission::cts1_flight), Mission::cts1_flight, link, random.between(0, 1) == 0,
                    1'797'744'272'509);
        fly_scheduled(world);
        world.ran.erase(0);
        executions += world.ran.size();
        CHECK(std::all_of(world.ran.begin(), world.ran.end(),
                          [](const auto& each) { return each.second.size() == 1; }));
    });

    CHECK(executions >= 9900);
}

}  // namespace groundpipe::test
