#include <algorithm>

#include "base/text.hpp"
#include "pass/files/ranges.hpp"
#include "pass/plan/counters.hpp"
#include "pass/send/journal.hpp"
#include "pass/send/pacer.hpp"
#include "support/support.hpp"

namespace groundpipe::test {

using namespace pass;

TEST_CASE("tssent rises when the clock stands or steps back") {
    const TempDir state;
    CHECK(reserve_tssents(state.path(), 3, 5000, "boot") == 5000);
    CHECK(reserve_tssents(state.path(), 1, 5000, "boot") == 5003);
    CHECK(reserve_tssents(state.path(), 1, 1000, "boot") == 5004);
    CHECK(reserve_tssents(state.path(), 1, 9000, "boot") == 9000);
}

TEST_CASE("tssent rises across a power cut that loses the unsynced writes") {
    const TempDir state;
    CHECK(reserve_tssents(state.path(), 1, 5000, "first") == 5000);
    const std::string synced = slurp(state / "tssent");
    const std::uint64_t last = reserve_tssents(state.path(), 1, 9000, "first");
    state.write("tssent", synced);
    CHECK(reserve_tssents(state.path(), 1, 0, "second") > last);
}

TEST_CASE("a damaged counter is an error, not a fresh start") {
    const TempDir state;
    state.write("tssent", "garbage");
    CHECK(contains(error_of([&] { return reserve_tssents(state.path(), 1, 0, "boot"); }), "damaged"));
}

TEST_CASE("default pacing keeps 250 ms between frames and 255 bytes in any 400 ms") {
    for_each_seed(50, [](Random& random) {
        Pacer pacer;
        std::vector<std::pair<Millis, std::size_t>> sent;
        for (int count = 0; count < 50; ++count) {
            const std::size_t size = random.between(1, 255);
            const Millis time = pacer.ready_at(size);
            CHECK((sent.empty() || time - sent.back().first >= 250));
            pacer.sent(size, time);
            sent.emplace_back(time, size);
            std::size_t in_window = 0;
            for (const auto& [when, bytes] : sent) {
                in_window += time - when <= 400 ? bytes : 0;
            }
            CHECK(in_window <= 255);
        }
    });
}

TEST_CASE("a journal cut at any byte still opens, and takes new events") {
    const TempDir state;
    const Event first{.kind = Event::Kind::send, .id = "a", .command = "one"};
    const Event second{.kind = Event::Kind::send, .id = "b", .command = "two"};
    Journal(state / "whole").append({&first, 1});
    const std::string whole = slurp(state / "whole");
    for (std::size_t size = 1; size + 1 < whole.size(); ++size) {
        Journal(state.write("cut", whole.substr(0, size))).append({&second, 1});
        Ledger ledger;
        int warnings = 0;
        read_journal(state / "cut", ledger, [&](const std::string&) { ++warnings; });
        CHECK(warnings == 1);
        REQUIRE(ledger.entries().size() == 1);
        CHECK(ledger.entries()[0].command == "two");
    }
}

TEST_CASE("ranges agree with a plain bitmap") {
    for_each_seed(100, [](Random& random) {
        Ranges ranges;
        std::string bitmap(100, '.');
        for (int step = 0; step < 30; ++step) {
            const std::size_t start = random.between(0, 89);
            const Range range{start, start + random.between(0, 10)};
            step % 3 == 2 ? ranges.remove(range) : ranges.add(range);
            bitmap.replace(start, range.size(), range.size(), step % 3 == 2 ? '.' : '#');
        }
        std::string drawn(100, '#');
        for (const Range& gap : ranges.gaps({0, 100})) {
            drawn.replace(gap.start, gap.size(), gap.size(), '.');
        }
        CHECK(drawn == bitmap);
        CHECK(ranges.count() == std::count(bitmap.begin(), bitmap.end(), '#'));
    });
}

}  // namespace groundpipe::test
