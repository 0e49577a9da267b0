#include "sim/computer.hpp"

#include "base/text.hpp"
#include "missions/missions.hpp"
#include "pass/plan/composer.hpp"
#include "support/support.hpp"

namespace groundpipe::test {
namespace {

struct Bench {
    explicit Bench(Mission mission) {
        add_commands(mission, dictionary);
        computer.emplace(dictionary, pass::dialect_of(mission),
                         sim::ComputerOptions{.on_execute = [this](const cts1::Command& command,
                                                                   unsigned) { ran.push_back(command.arguments); }},
                         now);
    }

    void wait(Millis duration) {
        for (const Millis end = now + duration; now < end; now += 10) {
            for (const Bytes& packet : computer->tick(now)) {
                heard += as_text(packet);
            }
        }
    }

    void send(std::string_view text) {
        computer->receive_uart(as_bytes(text), now);
        wait(1000);
    }

    Millis now = 1000;
    dictionary::Dictionary dictionary;
    std::optional<sim::Computer> computer;
    std::vector<std::string> ran;
    std::string heard;
};

using Ran = std::vector<std::string>;

}  // namespace

TEST_CASE("a repeated tssent is dropped, but in flight only behind the guard and until a reboot") {
    const std::string command = "CTS1+echo_back_args(a)@tssent=5!";
    Bench published(Mission::cts1);
    published.send(command + command);
    CHECK(published.ran == Ran{"a"});
    CHECK(contains(published.heard, cts1::repeated_tssent_message));

    Bench flight(Mission::cts1_flight);
    flight.send(command + command + cts1::render(cts1::guard_command(), cts1::Dialect::flight));
    flight.send(command);
    CHECK(flight.ran.size() == 3);
    flight.computer->reboot(flight.now);
    flight.send(command);
    CHECK(flight.ran.size() == 4);
}

TEST_CASE("the agenda runs by time, and ties in order of arrival") {
    Bench bench(Mission::cts1);
    bench.send("CTS1+f(late)@tsexec=9000!CTS1+f(a)@tsexec=5000!CTS1+f(b)@tsexec=5000!CTS1+f(now)!");
    CHECK(bench.ran == Ran{"now"});
    bench.wait(10'000);
    CHECK(bench.ran == Ran{"now", "a", "b", "late"});
}

TEST_CASE("the UART drops its oldest bytes, the radio queue its newest frames") {
    Bench bench(Mission::cts1);
    bench.send("CTS1+f(" + std::string(240, 'x') + ")!CTS1+f(kept)!");
    bench.send("CTS1+f(");
    bench.send("split)!");
    CHECK(bench.ran == Ran{"kept"});
    CHECK(contains(bench.heard, "Error parsing telecommand: 20"));
    for (int frame = 1; frame <= 9; ++frame) {
        bench.computer->receive_radio(to_bytes(fmt::format("CTS1+f({})!", frame)));
    }
    bench.wait(5000);
    CHECK(bench.ran.back() == "7");
}

TEST_CASE("no path leaves the simulator's folder") {
    const TempDir folder;
    folder.write("secret", "x");
    folder.write("aboard/file", "y");
    std::filesystem::create_symlink(folder.path(), folder / "aboard/link");
    sim::FileSystem files(folder / "aboard");
    CHECK(files.read("/file") == "y");
    CHECK_THROWS_AS(static_cast<void>(files.read("../secret")), InputError);
    CHECK_THROWS_AS(files.write("link/secret", 0, "z"), InputError);
}

}  // namespace groundpipe::test
