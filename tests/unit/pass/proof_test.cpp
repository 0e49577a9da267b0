// Whole passes against the simulator, on an injected clock, compared with what really ran aboard.
#include <algorithm>
#include <set>

#include "base/hex.hpp"
#include "base/text.hpp"
#include "missions/missions.hpp"
#include "pass/plan/composer.hpp"
#include "pass/send/summary.hpp"
#include "sim/satellite.hpp"
#include "support/support.hpp"

namespace groundpipe::test {

using namespace pass;

namespace {

constexpr Millis start = 1'797'744'272'509;
constexpr Millis step = 50;
constexpr std::uint64_t commands = 100;

struct Crash {};

class Flight {
public:
    Flight(dictionary::Dictionary& dictionary, Mission mission, Random& random)
        : random_(random),
          options_{.needs_guard = mission == Mission::cts1_flight,
                   .await = true,
                   .window = random.between(0, 3) == 0 ? 8U : 1U,
                   .stop_on = StopOn::never},
          computer_(dictionary, dialect_of(mission),
                    {.beacon_interval = 20'000,
                     .radio_logs = random.between(0, 1) == 0,
                     .failing = {"get_system_time"},
                     .on_execute = [this](const cts1::Command& command,
                                          unsigned) { ran_.push_back(command.tssent.value_or(0)); }},
                    start),
          satellite_(computer_, {static_cast<double>(random.between(0, 30)) / 100, 0.05,
                                 static_cast<Millis>(random.between(0, 500)), 200, random.between(0, 1U << 30U)}),
          next_reboot_(random.between(0, 2) == 0 ? start + static_cast<Millis>(random.between(1000, 150'000))
                                                 : INT64_MAX) {
        const bool framed = random.between(0, 1) == 0;
        plan_ = options_.needs_guard ? cts1::render(cts1::guard_command(), cts1::Dialect::flight) + "\n" : "";
        for (std::uint64_t tssent = 1; tssent <= commands; ++tssent) {
            const cts1::Command command =
                tssent % 25 == 0
                    ? cts1::Command{"get_system_time", "", tssent}
                    : cts1::Command{"echo_back_args", std::string(tssent % 10 == 0 ? 170 : 3, 'x'), tssent};
            const std::string text = cts1::render(command, dialect_of(mission));
            for (const Bytes& packet :
                 space_server::encode({.id = static_cast<std::uint8_t>(tssent)}, as_bytes(text))) {
                plan_ += framed ? to_hex(packet) + "\n" : "";
            }
            plan_ += framed ? "" : text + "\n";
        }
    }

    void fly() {
        // The crash comes just before or just after some event reaches the disk.
        crash_in_ = random_.between(2, 400);
        try {
            run();
        } catch (const Crash&) {
            options_.resume = true;
            for (const Millis back = now_ + static_cast<Millis>(random_.between(0, 5000)); now_ < back;) {
                advance();
            }
            run();
        }
        satellite_.flush(now_);
    }

    void verify() const {
        std::map<std::uint64_t, std::size_t> times_run;
        std::uint64_t latest = 0;
        for (const std::uint64_t tssent : ran_) {
            if (tssent != 0) {
                ++times_run[tssent];
                CHECK((options_.window > 1 || tssent >= latest));
                latest = std::max(latest, tssent);
            }
        }
        Ledger ledger;
        for (const Event& event : journal_) {
            ledger.apply(event);
        }
        std::set<std::uint64_t> accounted = listed_as_unsent_;
        for (const Entry& entry : ledger.entries()) {
            if (entry.tssent == 0) {
                continue;
            }
            CAPTURE(entry.tssent);
            CHECK(accounted.insert(entry.tssent).second);
            const std::size_t runs = times_run[entry.tssent];
            CHECK(
                (!entry.answered() || (runs > 0 && (entry.status == Status::failed) == (entry.tssent % 25 == 0))));
            // A reboot can wipe a command that was received but had not yet run.
            CHECK((entry.status != Status::received || runs > 0 || !reboots_.empty()));
            CHECK((runs <= 1 || near_unseen_reboot(entry)));
        }
        CHECK(accounted.size() == commands);
        for (const std::uint64_t tssent : listed_as_unsent_) {
            CHECK(times_run[tssent] == 0);
        }
    }

    [[nodiscard]] std::size_t executions() const { return ran_.size(); }

private:
    // Whether the last attempt went out after a reboot, or too shortly before it, while no beacon had yet shown it.
    [[nodiscard]] bool near_unseen_reboot(const Entry& entry) const {
        constexpr Millis longest_delay = 1200;
        if (reboots_.empty() || entry.last_attempt + longest_delay < reboots_[0]) {
            return false;
        }
        const auto seen = std::find_if(journal_.begin(), journal_.end(), [&](const Event& event) {
            return event.kind == Event::Kind::beacon && event.time >= reboots_[0] &&
                   event.uptime <= event.time - reboots_[0];
        });
        return seen == journal_.end() || entry.last_attempt <= seen->time;
    }

    Bytes advance() {
        now_ += step;
        if (now_ >= next_reboot_) {
            computer_.reboot(now_);
            reboots_.push_back(now_);
            next_reboot_ = INT64_MAX;
        }
        return satellite_.downlink(now_);
    }

    void perhaps_crash() {
        if (--crash_in_ == 0) {
            throw Crash{};
        }
    }

    void record(const Event& event) {
        perhaps_crash();
        journal_.push_back(event);
        perhaps_crash();
    }

    void run() {
        Ledger ledger;
        for (const Event& event : journal_) {
            ledger.apply(event);
        }
        options_.run = std::to_string(journal_.size());
        Sender sender(options_, ledger, [this](const Event& event) { record(event); }, now_);
        MessageReader reader("plan", false, [&](Message message) { sender.add(std::move(message)); });
        reader.feed(plan_);
        reader.finish();
        sender.end_of_input();
        while (!sender.done()) {
            if (const auto frame = sender.next(now_)) {
                satellite_.uplink(*frame, now_);
                sender.written(now_);
            }
            if (const Bytes heard = advance(); !heard.empty()) {
                sender.receive(heard, now_);
            }
        }
        sender.close(now_);
        for (const auto& [line, text] : Summary(sender).details) {
            if (text.starts_with("not sent") && contains(text, "@tssent=")) {
                listed_as_unsent_.insert(std::stoull(text.substr(text.rfind('=') + 1)));
            }
        }
    }

    Random& random_;
    SendOptions options_;
    sim::Computer computer_;
    sim::Satellite satellite_;
    Millis next_reboot_;
    Millis now_ = start;
    std::string plan_;
    std::size_t crash_in_ = 0;
    std::vector<Event> journal_;
    std::vector<Millis> reboots_;
    std::vector<std::uint64_t> ran_;
    std::set<std::uint64_t> listed_as_unsent_;
};

}  // namespace

TEST_CASE("1,000 lossy passes with duplicates, delays, reboots and a crash") {
    std::map<Mission, dictionary::Dictionary> dictionaries;
    for (const Mission mission : {Mission::cts1, Mission::cts1_flight}) {
        add_commands(mission, dictionaries[mission]);
        add_telemetry(mission, dictionaries[mission]);
    }
    std::size_t executions = 0;
    for_each_seed(1000, [&](Random& random) {
        const Mission mission = random.between(0, 2) == 0 ? Mission::cts1 : Mission::cts1_flight;
        Flight flight(dictionaries[mission], mission, random);
        flight.fly();
        flight.verify();
        executions += flight.executions();
    });
    // A sender that sent nothing would break none of the rules above.
    CHECK(executions > 95'000);
}

}  // namespace groundpipe::test
