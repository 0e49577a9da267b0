#include "support/counted.hpp"
#include "support/support.hpp"

namespace groundpipe::test {
namespace {

using Statuses = std::vector<std::string_view>;

class Bench {
public:
    Bench(std::string_view conditions, std::string_view plan) : mission_(conditions) { start(plan); }

    void start(std::string_view plan) {
        sender_.emplace(mission_.complete({.run = std::to_string(now_)}), ledger_, [](const pass::Event&) {}, now_);
        for (pass::Message& message : mission_.messages(plan)) {
            sender_->add(std::move(message));
        }
        sender_->end_of_input();
    }

    void hear(const Bytes& packet) { sender_->receive(packet, now_, true); }
    void counters(std::uint8_t accepted, std::uint8_t rejected = 0) { hear({0x81, accepted, rejected}); }

    /// Lets time pass, and returns how many frames went.
    std::size_t wait(Millis span) {
        std::size_t count = 0;
        for (const Millis end = now_ + span; now_ < end; now_ += 10) {
            if (sender_->next(now_)) {
                sender_->written(now_);
                ++count;
            }
        }
        return count;
    }

    [[nodiscard]] Statuses statuses() const {
        Statuses all;
        for (const pass::Job& job : sender_->jobs()) {
            const pass::Entry* entry = sender_->entry(job);
            all.push_back(entry != nullptr ? name_of(entry->status) : "not sent");
        }
        return all;
    }

    [[nodiscard]] pass::Summary summary() const { return pass::Summary(*sender_); }

private:
    CountedMission mission_;
    pass::Ledger ledger_;
    std::optional<pass::Sender> sender_;
    Millis now_ = 1'800'000'000'000;
};

std::string_view status_after(std::uint8_t before, const Bytes& values) {
    Bench bench(by_counters, "0201");
    bench.counters(before);
    REQUIRE(bench.wait(50) == 1);
    for (const std::uint8_t value : values) {
        bench.counters(value);
    }
    return bench.statuses()[0];
}

TEST_CASE("a counter may wrap") {
    CHECK(status_after(255, {0}) == "ok");
    CHECK(status_after(254, {1}) == "ok");
}

TEST_CASE("a reset to zero is no rise, though a rise may follow it") {
    CHECK(status_after(7, {0}) == "unconfirmed");
    CHECK(status_after(254, {0}) == "unconfirmed");
    CHECK(status_after(7, {0, 1}) == "ok");
}

TEST_CASE("packets that come out of order make no rise") {
    CHECK(status_after(7, {6, 7}) == "unconfirmed");
    CHECK(status_after(7, {3, 4, 5}) == "unconfirmed");
    CHECK(status_after(1, {0, 1}) == "unconfirmed");
    CHECK(status_after(0, {255, 0}) == "unconfirmed");
}

TEST_CASE("a command waits for a value from before") {
    Bench bench(by_counters, "0201");

    CHECK(bench.wait(10'000) == 0);
    bench.counters(3);
    CHECK(bench.wait(50) == 1);
    CHECK(bench.statuses() == Statuses{"unconfirmed"});
}

TEST_CASE("a late rise is credited to its own command, and never to the next") {
    Bench bench(by_counters, "0201\n0202");
    bench.counters(0);
    bench.wait(9000);
    bench.counters(0);
    REQUIRE(bench.wait(1000) == 0);

    bench.counters(1);
    bench.wait(500);
    bench.counters(1);

    CHECK(bench.statuses() == Statuses{"ok", "unconfirmed"});
}

TEST_CASE("after a lost command, the next is confirmed once the counter has stood still") {
    Bench bench(by_counters, "0201\n0202");
    bench.counters(0);
    bench.wait(13'000);
    bench.counters(0);
    REQUIRE(bench.wait(50) == 1);

    bench.counters(1);

    CHECK(bench.statuses() == Statuses{"unconfirmed", "ok"});
}

TEST_CASE("when no packet has cleared a silent command, the next needs a rise for each") {
    Bench bench(by_counters, "0201\n0202");
    bench.counters(0);
    REQUIRE(bench.wait(28'000) == 2);

    bench.counters(1);
    CHECK(bench.statuses() == Statuses{"unconfirmed", "unconfirmed"});
    bench.counters(2);
    CHECK(bench.statuses() == Statuses{"ok", "ok"});
}

TEST_CASE("the rise for a command that has its own answer is not the next one's") {
    Bench bench(by_counters, "01\n0202");
    bench.counters(0);
    bench.wait(50);
    bench.hear({0x82});
    bench.wait(1000);

    bench.counters(1);
    bench.wait(500);
    bench.counters(1);

    CHECK(bench.statuses() == Statuses{"ok", "unconfirmed"});
}

TEST_CASE("the rise for an earlier run's command is not this run's") {
    Bench bench(by_counters, "0201");
    bench.counters(0);
    bench.wait(4000);
    bench.start("0202");
    bench.counters(0);
    bench.wait(1000);

    bench.counters(1);
    bench.wait(10'000);
    bench.counters(1);
    bench.wait(100);
    bench.counters(1);

    CHECK(bench.statuses() == Statuses{"unconfirmed"});
}

TEST_CASE("a failure outweighs a rise in the same packet, and one just before it") {
    for (const bool together : {true, false}) {
        Bench bench(by_counters, "0201\n0202");
        bench.counters(0);
        bench.wait(10);

        bench.counters(1, together ? 1 : 0);
        bench.counters(1, 1);
        bench.wait(20'000);

        CHECK(bench.statuses() == Statuses{"failed", "not sent"});
    }
}

TEST_CASE("a rise that no command explains draws a warning") {
    Bench bench(by_counters, "0201");
    bench.counters(0);
    bench.wait(10);

    bench.counters(1);
    bench.counters(2);

    CHECK(bench.summary().warnings.size() == 1);
}

TEST_CASE("a packet from before the command confirms nothing") {
    Bench bench(by_packets, "0201");

    bench.hear({0x83, 0});
    bench.wait(5000);

    CHECK(bench.statuses() == Statuses{"unconfirmed"});
}

TEST_CASE("a late answer, or a second copy of one, is not the next command's") {
    for (const Millis delay : {50, 8000}) {
        Bench bench(by_packets, "0201\n0202");
        bench.wait(delay);

        bench.hear({0x83, 0});
        bench.wait(80);
        bench.hear({0x83, 0});
        bench.wait(20'000);

        CHECK(bench.statuses() == Statuses{"ok", "unconfirmed"});
    }
}

}  // namespace
}  // namespace groundpipe::test
