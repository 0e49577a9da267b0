// Scheduled commands, late ones, and the end of the pass.
#include "unit/pass/rig.hpp"

namespace groundpipe::test {

using namespace pass;

namespace {

const std::string timed = scheduled(9);
const SendOptions copying{.needs_guard = true, .await = true, .retries = 1, .scheduled_copies = 4};

}  // namespace

TEST_CASE("a scheduled command is kept while the guard meets silence") {
    Rig rig(copying, {guard, timed});

    CHECK(rig.rest() == Frames{guard, guard});
    CHECK(rig.status(1) == "not sent");
}

TEST_CASE("a scheduled command lets through a later one that can make the link answer") {
    Rig rig(awaiting, {timed, first});
    REQUIRE(rig.next() == first);

    SUBCASE("and follows its answer") {
        rig.answer(1);
        CHECK(rig.rest() == Frames{timed});
    }
    SUBCASE("and is kept if there is none") {
        CHECK(rig.rest() == Frames{first});
        CHECK(rig.summary().code == Exit::incomplete);
    }
}

TEST_CASE("a command that acts on the agenda never overtakes a scheduled one") {
    const std::string clear = "CTS1+agenda_delete_all()@tssent=1!";
    Rig rig(awaiting, {timed, clear});

    CHECK(rig.next_few(2) == Frames{timed, clear});
    CHECK(contains(rig.remarks(), "cancels the scheduled commands"));
}

TEST_CASE("a scheduled command that went with nothing to show the link draws a warning") {
    Rig rig(awaiting, {timed});
    rig.rest();

    CHECK(contains(rig.remarks(), "never answered"));
}

TEST_CASE("with a probe, a scheduled command keeps its place") {
    Rig rig(awaiting, {timed, first});
    rig.give_probe();
    REQUIRE(rig.next() == probe);

    rig.answer(0);

    CHECK(rig.next_few(2) == Frames{timed, first});
}

TEST_CASE("copies stop once the satellite shows that it has the command") {
    Rig rig(copying, {guard, timed});
    rig.confirm_guard();
    rig.next_few(2);

    rig.drop();

    CHECK(rig.rest().empty());
    CHECK(rig.entry(1)->receipt);
    CHECK(contains(rig.summary().headline, "receipt of 1 of 1 scheduled command"));
}

TEST_CASE("without a receipt, all copies go before the next command") {
    Rig rig(copying, {guard, timed, first});
    rig.confirm_guard();

    CHECK(rig.next_few(5) == Frames{timed, timed, timed, timed, first});
    CHECK(!rig.entry(1)->receipt);
}

TEST_CASE("a scheduled command that cannot be repeated goes once, with a warning") {
    const std::string reboot = scheduled(9, start + 60'000, "reboot");
    Rig rig(copying, {guard, reboot});
    rig.confirm_guard();

    CHECK(rig.rest() == Frames{reboot});
    CHECK(rig.summary().code == Exit::done);
    CHECK(contains(rig.remarks(), "went only 1 time"));
}

TEST_CASE("copies that a crash cut short are made up") {
    Rig crashed(copying, {guard, timed});
    crashed.confirm_guard();
    crashed.next();
    SendOptions options = copying;
    options.resume = true;
    Rig rig(options, {guard, timed}, crashed.journal, start + 60'000);
    rig.confirm_guard();
    rig.beacon(3'600'000);

    CHECK(rig.rest() == Frames(4, timed));
    CHECK(rig.summary().code == Exit::done);
}

TEST_CASE("receipts are not waited for when the pass is too short for that") {
    Frames plan{guard};
    for (std::uint64_t tssent = 1; tssent <= 100; ++tssent) {
        plan.push_back(scheduled(tssent));
    }
    SendOptions options = copying;
    options.until = start + 130'000;
    Rig rig(options, plan);
    rig.next();
    rig.next(1000);
    rig.answer_guard();
    rig.hear(cts1::encode_log("radio logs are on"));

    CHECK(rig.rest().size() == 400);
}

TEST_CASE("a scheduled command that a known reboot has wiped is no success") {
    Rig rig({.needs_guard = true, .listen = 60'000, .await = true}, {guard, timed});
    rig.confirm_guard();
    rig.next();
    rig.next(30'000);

    rig.beacon(10'000);

    CHECK(rig.summary().code == Exit::incomplete);
    CHECK(contains(rig.remarks(), "empties the agenda"));
}

TEST_CASE("a command whose time has passed goes with a warning") {
    Rig rig({.max_late = 60'000}, {scheduled(9, start - 59'000)});

    CHECK(rig.rest().size() == 1);
    CHECK(contains(rig.remarks(), "went 59s after its time"));
}

TEST_CASE("past --max-late a command stays, and the rest goes") {
    Rig rig({.max_late = 60'000}, {scheduled(9, start - 61'000), first});

    CHECK(rig.rest() == Frames{first});
    CHECK(rig.summary().code == Exit::incomplete);
    CHECK(contains(rig.remarks(), "--max-late"));
}

TEST_CASE("a wall clock that jumps past --until ends the pass") {
    Rig rig({.until = start + 600'000}, {first, second});
    rig.next();

    rig.sender().set_clock_lead(3'600'000);

    CHECK(rig.rest().empty());
}

TEST_CASE("a wall clock that jumps fires no time-out") {
    Rig rig(awaiting, {first});
    rig.next();

    rig.sender().set_clock_lead(3'600'000);

    CHECK(rig.next(2900).empty());
}

}  // namespace groundpipe::test
