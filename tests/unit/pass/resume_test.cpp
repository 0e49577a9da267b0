// What the journal makes --resume skip, repeat or hold.
#include "unit/pass/rig.hpp"

namespace groundpipe::test {

using namespace pass;

namespace {

constexpr Millis later = start + 600'000;
const std::string ping = "CTS1+ping()!";
const std::string wake = "CTS1+wake()!";
const SendOptions blind_resume{.resume = true};
const SendOptions resuming_flight{.needs_guard = true, .await = true, .retries = 0, .resume = true};
const SendOptions strict{.await = true, .resume = true, .failure_needs_release = true};

std::vector<Event> journal_of_blind_run(const Frames& plan, bool simulated = false) {
    Rig rig({}, plan, {}, start, simulated);
    rig.rest();
    return rig.journal;
}

// The guard is answered, and the last command's response is lost.
std::vector<Event> journal_of_lost_response(const Frames& plan) {
    Rig rig(resuming_flight, plan);
    rig.confirm_guard();
    rig.rest();
    return rig.journal;
}

std::vector<Event> journal_of_failure() {
    Rig rig(awaiting, {first, second});
    rig.next();
    rig.answer(1, 7);
    rig.rest();
    return rig.journal;
}

}  // namespace

TEST_CASE("a rehearsal counts only in another rehearsal") {
    const auto journal = journal_of_blind_run({first, ping}, true);

    CHECK(Rig(blind_resume, {first, ping}, journal, later).rest() == Frames{first, ping});
    CHECK(Rig(blind_resume, {first, ping}, journal, later, true).rest().empty());
}

TEST_CASE("a plan that begins as another did is sent whole, with a word") {
    Rig rig(blind_resume, {ping, wake}, journal_of_blind_run({ping}), later);

    CHECK(rig.rest() == Frames{ping, wake});
    CHECK(contains(rig.remarks(), "another plan"));
}

TEST_CASE("a built plan that was added to is still the same plan") {
    Rig rig(blind_resume, {ping, first, wake}, journal_of_blind_run({ping, first}), later);

    CHECK(rig.rest() == Frames{wake});
}

TEST_CASE("the same bytes sent again are resumed from the latest sending") {
    Rig today({}, {ping, wake}, journal_of_blind_run({ping, wake}), later);
    today.next();

    Rig rig(blind_resume, {ping, wake}, today.journal, later + 1000);

    CHECK(rig.rest() == Frames{wake});
}

TEST_CASE("a run with nothing left to send says so") {
    Rig rig(blind_resume, {first}, journal_of_blind_run({first}), later);
    rig.rest();

    CHECK(rig.summary().code == Exit::done);
    CHECK(contains(rig.remarks(), "nothing was left to send"));
}

TEST_CASE("a failure holds its plan") {
    Rig rig(strict, {first, second}, journal_of_failure(), later);

    CHECK(rig.rest().empty());
    CHECK(rig.summary().code == Exit::refused);
    CHECK(contains(rig.summary().headline, "--release"));
}

TEST_CASE("a failure holds its plan though its line is taken out") {
    const std::string third = "CTS1+third()@tssent=3!";
    Rig earlier(awaiting, {first, second, third});
    earlier.next();
    earlier.answer(1);
    earlier.next();
    earlier.answer(2, 7);

    Rig rig(strict, {first, third}, earlier.journal, later);

    CHECK(rig.rest().empty());
    CHECK(rig.summary().code == Exit::refused);
}

TEST_CASE("a failure that another plan's run overhears holds its own plan") {
    const Frames plan{scheduled(9, later), first};
    Rig other(awaiting, {second}, journal_of_blind_run({plan[0]}), later);
    other.next();

    other.answer(9, 7);

    CHECK(contains(other.remarks(), "another plan has failed"));
    CHECK(Rig(strict, plan, other.journal, later + 60'000).rest().empty());
}

TEST_CASE("a failure that a blind run hears is a warning there, and holds the plan afterwards") {
    Rig blind({}, {first});
    blind.next();

    blind.answer(1, 7);

    CHECK(blind.summary().code == Exit::done);
    CHECK(contains(blind.remarks(), "answered code 7"));
    CHECK(Rig(strict, {first, second}, blind.journal, later).rest().empty());
}

TEST_CASE("a release lasts, even if its run crashes at once") {
    SendOptions releasing = strict;
    releasing.release = true;
    const Rig crashed(releasing, {first, second}, journal_of_failure(), later);

    Rig rig(strict, {first, second}, crashed.journal, later + 1000);

    CHECK(rig.next() == second);
}

TEST_CASE("a command of an earlier pass is repeated only after a beacon") {
    Rig rig(resuming_flight, {guard, first}, journal_of_lost_response({guard, first}), later);
    rig.confirm_guard();
    REQUIRE(rig.next(19'000).empty());

    SUBCASE("that shows no reboot") {
        rig.beacon(3'600'000);
        CHECK(rig.rest() == Frames{first});
    }
    SUBCASE("and not after one that shows a reboot") {
        rig.beacon(100'000);
        CHECK(rig.rest().empty());
    }
    SUBCASE("and not if none comes") {
        CHECK(rig.rest().empty());
        CHECK(contains(rig.remarks(), "no beacon came"));
    }
}

TEST_CASE("a reboot that the plan scheduled stops a repeat, once its time is near") {
    const auto repeats_at = [](Millis time) {
        const Frames plan{guard, scheduled(9, later, "reboot"), first};
        Rig rig(resuming_flight, plan, journal_of_lost_response(plan), time);
        rig.confirm_guard();
        rig.beacon(36'000'000);
        const Frames sent = rig.rest();
        return std::count(sent.begin(), sent.end(), first);
    };

    CHECK(repeats_at(later - 60'000) == 1);
    CHECK(repeats_at(later - 2000) == 0);
    CHECK(repeats_at(later + 60'000) == 0);
}

TEST_CASE("a preview lists what a resumed run would send") {
    const Frames plan{guard, first, "CTS1+reboot()@tssent=7!", second};
    Rig earlier(flying, plan);
    earlier.confirm_guard();
    earlier.next();
    earlier.answer(1);
    earlier.next();
    Rig rig(resuming_flight, plan, earlier.journal, later);
    Frames listed;

    rig.sender().preview([&](const Job& job) { listed.push_back(job.message.label); });

    CHECK(listed == Frames{guard, second});
}

}  // namespace groundpipe::test
