#include "base/text.hpp"
#include "unit/pass/rig.hpp"

namespace groundpipe::test {

using namespace pass;

TEST_CASE("silence is retried with the same bytes, and is then unconfirmed") {
    Rig rig(awaiting, {first, second});
    CHECK(rig.rest() == Frames{first, first, second, second});
    CHECK(rig.status(0) == "unconfirmed");
    CHECK(rig.summary().code == Exit::incomplete);
}

TEST_CASE("a failure stops the plan") {
    Rig rig(awaiting, {first, second});
    rig.next();
    rig.answer(1, 7);
    const std::vector<Event> at_crash = rig.journal;
    CHECK(rig.rest().empty());
    CHECK(rig.summary().code == Exit::refused);
    CHECK(Rig(resuming, {first, second}, at_crash, start + 9000).rest().empty());
    CHECK(Rig(resuming, {first, second}, rig.journal, start + 9000).rest() == Frames{second});
}

TEST_CASE("a scheduled command is not waited for") {
    Rig rig(awaiting, {fmt::format("CTS1+later()@tssent=9@tsexec={}!", start + 60'000)});
    CHECK(rig.rest().size() == 1);
    CHECK(rig.status(0) == "scheduled");
    CHECK(rig.elapsed() < 100);
}

TEST_CASE("nothing that could run twice is repeated") {
    for (const char* command : {"CTS1+first()!", "CTS1+first()@tssent=0!", "CTS1+reboot()@tssent=1!"}) {
        Rig rig(awaiting, {command});
        CHECK(rig.next() == command);
        rig.answer(0);
        CHECK(rig.rest().empty());
        CHECK(rig.status(0) == "unconfirmed");
        CHECK(Rig(resuming, {command}, rig.journal, start + 9000).rest().empty());
        CHECK_THROWS_AS(Rig({.repeat = 2}, {command}), InputError);
    }
}

TEST_CASE("in flight, a repeat needs the guard") {
    Rig unguarded(flying, {first});
    CHECK(unguarded.rest() == Frames{first});
    CHECK(contains(unguarded.summary().details[0].second, "--guard"));
    CHECK(Rig(flying, {guard, first}).rest() == Frames{guard, guard, first});
    CHECK(Rig({.needs_guard = true, .assume_guard = true, .repeat = 2}, {first}).rest() == Frames{first, first});
    CHECK(Rig({.needs_guard = true, .repeat = 2, .retries = 1}, {guard, first}).rest() ==
          Frames{guard, guard, first});
    CHECK_THROWS_AS(Rig({.needs_guard = true, .repeat = 2}, {first}), InputError);
}

TEST_CASE("a reboot ends the repeats of what went before it, and the guard is sent again") {
    Rig rig(flying, {guard, first, second});
    rig.beacon(500'000);
    rig.next();
    rig.answer_guard();
    CHECK(rig.next() == first);
    SUBCASE("a live beacon") {
        rig.beacon(400'000);
        CHECK(rig.next() == guard);
        rig.answer_guard();
        CHECK(rig.rest() == Frames{second, second});
    }
    SUBCASE("but not a stored one") {
        rig.beacon(1000, " S5");
        CHECK(rig.next() == first);
    }
}

TEST_CASE("a reboot between two passes is seen although the uptime has risen") {
    Rig before({.await = true, .retries = 0}, {first});
    before.beacon(1000);
    before.rest();
    Rig after(resuming, {first}, before.journal, start + 6'000'000);
    after.beacon(5'000'000);
    CHECK(after.rest().empty());
}

TEST_CASE("a command whose tssent the satellite has forgotten is not repeated") {
    Rig before({.await = true, .retries = 0}, {first});
    before.rest();
    for (std::uint64_t tssent = 100; tssent < 850; ++tssent) {
        before.journal.push_back({.kind = Event::Kind::send, .id = std::to_string(tssent), .tssent = tssent});
    }
    CHECK(Rig(resuming, {first}, before.journal, start + 9000).rest().empty());
}

TEST_CASE("a dead link ends the run, and --resume starts again at the first silent command") {
    Frames plan;
    for (int tssent = 1; tssent <= 20; ++tssent) {
        plan.push_back(fmt::format("CTS1+f()@tssent={}!", tssent));
    }
    Rig rig(awaiting, plan);
    CHECK(rig.rest().size() == 8);
    CHECK(contains(rig.summary().headline, "16 not sent"));
    CHECK(Rig(resuming, plan, rig.journal, start + 60'000).next() == plan[0]);
}

TEST_CASE("--resume does not run a command after a later one, unless the window allows") {
    Rig rig({.await = true, .retries = 0}, {first, second});
    rig.next();
    rig.next();
    rig.answer(2);
    rig.rest();
    CHECK(Rig(resuming, {first, second}, rig.journal, start + 9000).rest().empty());
    CHECK(
        Rig({.await = true, .retries = 0, .window = 2, .resume = true}, {first, second}, rig.journal, start + 9000)
            .rest() == Frames{first});
}

TEST_CASE("nothing is sent after loss of signal") {
    Rig rig({.gap = 1000, .until = start + 1500}, {first, second, "CTS1+third()!"});
    CHECK(rig.rest() == Frames{first, second});
    CHECK(rig.status(2) == "not sent");
    CHECK(rig.summary().code == Exit::incomplete);
}

TEST_CASE("a plan's own repeats go out blind, and give way to retries otherwise") {
    CHECK(Rig({}, {first, first, first}).rest().size() == 3);
    Rig rig(awaiting, {first, first, first});
    rig.next();
    rig.answer(1);
    CHECK(rig.rest().empty());
    CHECK(rig.summary().code == Exit::done);
}

TEST_CASE("on the debug UART, answers are matched by name and order") {
    const auto printed = [](int code) {
        return fmt::format(
            "2026-08-18T170958Z [T:TCMD:INFO]: Telecommand 'first' executed. Duration=0ms, "
            "err={0}\n{1}\ntext\n{1}\n",
            code, std::string(26, '='));
    };
    Rig rig({.await = true, .retries = 0, .window = 2, .stop_on = StopOn::never},
            {first, "CTS1+first()@tssent=2!"});
    rig.next();
    rig.next();
    rig.hear_text(printed(0));
    CHECK(rig.status(0) == "unconfirmed");
    rig.hear_text(printed(3));
    CHECK(rig.status(0) == "ok");
    CHECK(rig.status(1) == "failed");
}

}  // namespace groundpipe::test
