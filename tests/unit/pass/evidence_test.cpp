// Evidence is credited only where nothing else could have caused it.
#include "unit/pass/rig.hpp"

namespace groundpipe::test {

using namespace pass;

namespace {

const std::string first_again = "CTS1+first()@tssent=2!";
const SendOptions once{.await = true, .retries = 0};

}  // namespace

TEST_CASE("the repeated-tssent line after a retry shows receipt") {
    Rig rig(awaiting, {first, second});
    rig.next_few(2);

    rig.drop();

    CHECK(rig.status(0) == "received");
    CHECK(rig.next() == second);
}

TEST_CASE("the repeated-tssent line after a first attempt shows nothing, then or later") {
    Rig rig(awaiting, {first});
    rig.next();
    rig.drop();
    rig.next();
    rig.drop();

    CHECK(rig.rest().empty());
    CHECK(rig.status(0) == "unconfirmed");
    CHECK(contains(rig.remarks(), "tssent had been used before"));
}

TEST_CASE("the repeated-tssent line shows nothing if the journal has the tssent on another command") {
    Rig earlier(awaiting, {"CTS1+wrong()@tssent=1!"});
    earlier.next();
    earlier.answer(1);
    Rig rig(awaiting, {first}, earlier.journal, start + 60'000);
    rig.next_few(2);

    rig.drop();

    CHECK(rig.status(0) == "unconfirmed");
}

TEST_CASE("a late repeated-tssent line is not credited to the next command") {
    Rig rig({.await = true, .retries = 1, .window = 2}, {first, second});
    REQUIRE(rig.next_few(4) == Frames{first, second, first, second});

    rig.drop();

    CHECK(rig.status(0) == "unconfirmed");
    CHECK(rig.status(1) == "unconfirmed");
}

TEST_CASE("the answer of a scheduled command is not credited to another with its tssent") {
    Rig earlier(once, {scheduled(1, start + 61'000)});
    earlier.rest();
    Rig rig(once, {first}, earlier.journal, start + 60'000);
    rig.next();

    rig.answer(1);

    CHECK(rig.status(0) == "unconfirmed");
}

TEST_CASE("a late UART answer goes to its own command") {
    Rig rig(once, {first, first_again});
    rig.next_few(2);

    rig.answer_on_uart("first", 0);
    CHECK(rig.status(1) == "unconfirmed");
    rig.answer_on_uart("first", 2);

    CHECK(rig.status(0) == "ok");
    CHECK(rig.status(1) == "failed");
}

TEST_CASE("a late UART answer from the run before is not credited") {
    Rig earlier(once, {first});
    earlier.rest();
    Rig rig(once, {first_again}, earlier.journal, earlier.now() + 100);
    rig.next();

    rig.answer_on_uart("first", 0);

    CHECK(rig.status(0) == "unconfirmed");
}

TEST_CASE("a lost UART answer stops mattering once a later command has answered") {
    Rig rig(once, {first, "CTS1+other()@tssent=5!", first_again});
    rig.next_few(2);
    rig.answer_on_uart("other", 0);
    rig.next();

    rig.answer_on_uart("first", 0);

    CHECK(rig.status(0) == "unconfirmed");
    CHECK(rig.status(2) == "ok");
}

TEST_CASE("a UART failure that could be either command's stops and holds the plan") {
    const Frames plan{first, first_again, "CTS1+third()@tssent=3!"};
    Rig rig(once, plan);
    rig.next_few(2);

    rig.answer_on_uart("first", 2);

    CHECK(rig.rest().empty());
    CHECK(rig.summary().code == Exit::refused);
    CHECK(Rig({.await = true, .resume = true, .failure_needs_release = true}, plan, rig.journal, start + 60'000)
              .rest()
              .empty());
}

TEST_CASE("a UART answer is not credited while a scheduled command of that name is due") {
    Rig earlier(once, {scheduled(9, start + 61'000, "first")});
    earlier.rest();
    Rig rig(once, {first}, earlier.journal, start + 60'000);
    rig.next();

    rig.answer_on_uart("first", 0);

    CHECK(rig.status(0) == "unconfirmed");
}

TEST_CASE("a failure with tssent 0 stops a plan whose command it may be") {
    Rig rig(once, {"CTS1+backup()!", second});
    rig.next();

    rig.answer(0, 1);

    CHECK(rig.rest().empty());
    CHECK(rig.summary().code == Exit::refused);
}

TEST_CASE("a station that has flown the flight firmware is taken to do so still") {
    Rig earlier({.mission = "cts1-flight"}, {second});
    earlier.rest();
    const std::string timed = scheduled(9);

    Rig rig({.await = true, .mission_assumed = true, .scheduled_copies = 4}, {timed}, earlier.journal,
            start + 60'000);

    CHECK(rig.rest() == Frames{timed});
    CHECK(contains(rig.remarks(), "the journal shows the flight firmware"));
}

TEST_CASE("copies that went before anything showed the firmware are no silent success") {
    Rig rig({.await = true, .mission_assumed = true, .scheduled_copies = 2}, {scheduled(9)});
    rig.next_few(2);
    rig.next(5000);
    CHECK(contains(rig.remarks(), "no mission is named"));

    rig.beacon(500'000);

    CHECK(rig.summary().code == Exit::incomplete);
    CHECK(contains(rig.remarks(), "more than once"));
}

TEST_CASE("a plan that shows the flight firmware is not retried without the guard") {
    const std::string command = "CTS1+first()@tssent=1@resp_fname=r.json!";
    Rig rig(awaiting, {command});

    CHECK(rig.rest() == Frames{command});
    CHECK(contains(rig.remarks(), "the plan shows the flight firmware"));
}

TEST_CASE("a flight beacon ends retries when no mission was named") {
    Rig rig({.await = true, .retries = 1, .mission_assumed = true}, {first});
    rig.beacon(500'000);

    CHECK(rig.rest() == Frames{first});
    CHECK(contains(rig.remarks(), "the downlink shows the flight firmware"));
}

TEST_CASE("a plan that began under cts1-flight is resumed under it") {
    Rig earlier({.needs_guard = true, .await = true, .mission = "cts1-flight"}, {first});
    earlier.rest();

    Rig rig(resuming, {first}, earlier.journal, start + 60'000);

    CHECK(rig.rest().empty());
}

}  // namespace groundpipe::test
