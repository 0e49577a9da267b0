// A silent satellite and a lost port.
#include "unit/pass/rig.hpp"

namespace groundpipe::test {

using namespace pass;

namespace {

const SendOptions persisting{.until = start + 600'000, .await = true, .retries = 1, .reconnect = true};
const SendOptions persisting_flight{.needs_guard = true,
                                    .until = start + 600'000,
                                    .await = true,
                                    .retries = 1,
                                    .reconnect = true,
                                    .scheduled_copies = 2};

}  // namespace

TEST_CASE("a silent satellite is probed until loss of signal, and the plan is kept") {
    Rig rig(persisting_flight, {guard, first});

    const Frames sent = rig.rest();

    CHECK(sent == Frames(sent.size(), guard));
    CHECK(rig.elapsed() >= 599'000);
    CHECK(rig.status(1) == "not sent");
}

TEST_CASE("the plan starts when the satellite first answers") {
    Rig rig(persisting_flight, {guard, first});
    rig.next_few(40);

    rig.answer_guard();

    CHECK(rig.next() == first);
    CHECK(rig.status(0) == "ok");
}

TEST_CASE("without --until, silence is outlasted for as long as --listen") {
    Rig rig({.needs_guard = true, .listen = 20'000, .await = true, .reconnect = true}, {guard, first});

    CHECK(rig.rest().size() == 8);
    CHECK(rig.summary().code == Exit::incomplete);
}

TEST_CASE("a fade in mid-plan uses up no retry") {
    Rig rig(persisting, {first, second});
    rig.give_probe();
    REQUIRE(rig.next() == first);
    REQUIRE(rig.next_few(10) == Frames(10, probe));

    rig.answer(0);

    CHECK(rig.next() == first);
    CHECK(rig.sender().ledger().entries().back().status == Status::ok);
}

TEST_CASE("a command that gets only one attempt waits for the probe's answer") {
    Rig rig(persisting, {"CTS1+reboot()@tssent=1!"});
    rig.give_probe();

    CHECK(rig.next_few(3) == Frames(3, probe));
}

TEST_CASE("with no probe, the first command does the asking") {
    Rig rig(persisting, {first, second});

    CHECK(rig.next_few(30) == Frames(30, first));
}

TEST_CASE("after a long silence, a repeat waits for a beacon") {
    Rig rig(persisting_flight, {guard, first});
    rig.beacon(3'600'000);
    rig.confirm_guard();
    rig.next_few(20);
    rig.answer_guard();
    REQUIRE(rig.next(15'000).empty());

    rig.beacon(20'000);

    CHECK(rig.rest().empty());
    CHECK(contains(rig.remarks(), "has rebooted"));
}

TEST_CASE("a guard that was lost is sent again once the link answers") {
    Rig rig(flying, {guard, first, second});
    REQUIRE(rig.next_few(3) == Frames{guard, guard, first});
    rig.next(100);

    rig.answer(1);

    rig.confirm_guard();
    CHECK(rig.rest() == Frames{second, second});
}

TEST_CASE("scheduled commands count only once the link has answered after them") {
    const std::string timed = scheduled(9);
    Rig rig(persisting_flight, {guard, timed});
    rig.confirm_guard();
    REQUIRE(rig.next_few(3) == Frames{timed, timed, guard});

    SUBCASE("at once") {
        rig.answer_guard();
        CHECK(rig.rest().empty());
        CHECK(rig.summary().code == Exit::done);
    }
    SUBCASE("after a fade, they go again") {
        rig.next_few(7);
        rig.answer_guard();
        CHECK(rig.next_few(3) == Frames{timed, timed, guard});
    }
    SUBCASE("never") {
        rig.rest();
        CHECK(rig.summary().code == Exit::incomplete);
    }
}

TEST_CASE("a command that never left is not sent, and may still go though it cannot be repeated") {
    const std::string reboot = "CTS1+reboot()@tssent=1!";
    Rig rig({.reconnect = true}, {reboot});
    rig.take();

    rig.sender().port_lost(rig.now(), false);

    CHECK(rig.status(0) == "not sent");
    CHECK(rig.next(5000).empty());
    rig.sender().port_restored();
    CHECK(rig.rest() == Frames{reboot});
    CHECK(rig.entry(0)->attempts == 1);
}

TEST_CASE("a command that may have left goes again only if it cannot run twice") {
    const std::string reboot = "CTS1+reboot()@tssent=2!";
    Rig rig({.reconnect = true}, {first, reboot});
    const auto lose_frame = [&] {
        rig.take();
        rig.sender().port_lost(rig.now(), true);
        rig.sender().port_restored();
    };

    lose_frame();
    CHECK(rig.next() == first);
    lose_frame();

    CHECK(rig.rest().empty());
    CHECK(rig.status(1) == "unconfirmed");
}

TEST_CASE("a probe that is answered before its port has drained has shown the link") {
    Rig rig({.await = true, .reconnect = true}, {scheduled(1)});
    rig.give_probe();
    REQUIRE(rig.take() == probe);

    rig.answer(0);
    rig.sender().written(rig.now());

    CHECK(rig.next() == scheduled(1));
}

TEST_CASE("a plan that another follows does not end in silence") {
    Rig rig({.await = true, .retries = 0, .reconnect = true, .ends_on_answer = true}, {first});
    rig.give_probe();
    CHECK(rig.next_few(4) == Frames{probe, probe, probe, probe});
    rig.answer(0);
    REQUIRE(rig.next() == first);

    CHECK(rig.next_few(2) == Frames{probe, probe});
    rig.answer(0);

    CHECK((rig.rest().empty() && rig.sender().ending() == pass::Ending::none));
}

}  // namespace groundpipe::test
