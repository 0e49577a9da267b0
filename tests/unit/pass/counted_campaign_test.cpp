// One plan of an invented mission over several faulty passes, checked against what the stand-in ran.
#include "base/hex.hpp"
#include "sim/stand_in.hpp"
#include "support/counted.hpp"
#include "support/support.hpp"

namespace groundpipe::test {
namespace {

constexpr Millis step = 50;

enum class Break { nothing, forgets_journal, counts_rehearsal, ignores_failure, no_time_to_settle };

struct Outcome {
    std::string violation;
    std::size_t confirmed = 0;
    bool was_clean = false;
};

class Campaign {
public:
    Campaign(std::uint64_t seed, Break broken)
        : random_(seed),
          broken_(broken),
          mission_(seed % 2 == 0 ? by_counters : by_packets),
          has_probe_(seed % 3 != 0) {
        const auto count = static_cast<std::uint8_t>(random_.between(1, 12));
        for (std::uint8_t number = 0; number < count; ++number) {
            plan_ += random_.between(0, 5) == 0 ? "01\n" : to_hex(Bytes{2, number}) + "\n";
        }
        link_ = {.loss = 0.1 * static_cast<double>(random_.between(0, 3)),
                 .latency = static_cast<Millis>(random_.between(0, 4) * 1000)};
    }

    Outcome fly() {
        if (random_.between(0, 2) == 0) {
            fly_pass(true);
        }
        for (int pass = 0; pass < 3; ++pass) {
            fly_pass(false);
        }
        return outcome_;
    }

private:
    sim::StandInOptions stand_in_options(bool is_rehearsal) {
        sim::StandInOptions options{.beacon_interval = random_.between(1, 3) * 1000,
                                    .complain = [](const std::string&) {}};
        if (random_.between(0, 7) == 0) {
            options.failing.insert("SET");
        }
        options.on_execute = [this, is_rehearsal](const missions::FoundCommand& command, unsigned code) {
            if (!is_rehearsal && command.bytes[0] == 2 && !ran_.try_emplace(command.label(), code).second) {
                outcome_.violation = "ran twice";
            }
        };
        return options;
    }

    pass::SendOptions send_options() {
        return mission_.complete(
            {.run = std::to_string(now_),
             .until = now_ + static_cast<Millis>(random_.between(20, 200) * 1000),
             .timeout = broken_ == Break::no_time_to_settle ? 100 : 3000,
             .stop_on = broken_ == Break::ignores_failure ? pass::StopOn::never : pass::StopOn::failed,
             .resume = true,
             .plan = "plan",
             .reconnect = true});
    }

    void fly_pass(bool is_rehearsal) {
        now_ += 5'400'000;
        link_.seed = random_.between(1, 1'000'000);
        if (broken_ == Break::forgets_journal) {
            journal_.clear();
        }
        pass::Ledger ledger(is_rehearsal && broken_ != Break::counts_rehearsal);
        std::ranges::for_each(journal_, [&](const pass::Event& event) { ledger.apply(event); });
        const auto record = [&](const pass::Event& event) { note(event, is_rehearsal); };
        pass::Sender sender(send_options(), ledger, record, now_);
        if (has_probe_) {
            sender.set_probe(mission_.messages("01").at(0));
        }
        for (pass::Message& message : mission_.messages(plan_)) {
            sender.add(std::move(message));
        }
        sender.end_of_input();
        sim::StandIn stand_in(mission_.satellite, stand_in_options(is_rehearsal), link_);
        const bool has_crashed = !run(sender, stand_in);
        stand_in.flush(now_);
        if (!has_crashed) {
            sender.close(now_);
        }
        if (!is_rehearsal) {
            check(sender, has_crashed);
        }
    }

    void note(const pass::Event& event, bool is_rehearsal) {
        journal_.push_back(event);
        if (is_rehearsal) {
            return;
        }
        if (event.kind == pass::Event::Kind::send && event.command != "BUS PING" && heard_failure_) {
            outcome_.violation = "sent after a failure";
        }
        heard_failure_ =
            heard_failure_ || (event.kind == pass::Event::Kind::status && event.status == pass::Status::failed);
    }

    // Returns false after a crash.
    bool run(pass::Sender& sender, sim::StandIn& stand_in) {
        const auto sometime = [&] { return now_ + static_cast<Millis>(random_.between(0, 300) * 1000); };
        const Millis rise = now_ + static_cast<Millis>(random_.between(0, 1) * random_.between(0, 30) * 1000);
        const Millis fade = sometime();
        const Millis crash = sometime();
        const Millis reboot = sometime();
        for (; !sender.done(); now_ += step) {
            const bool in_range = now_ >= rise && (now_ < fade || now_ > fade + 20'000);
            if (now_ == crash) {
                return false;
            }
            if (now_ == reboot) {
                stand_in.reboot();
            }
            if (const auto frame = sender.next(now_)) {
                stand_in.uplink(in_range ? *frame : ByteView(), now_);
                sender.written(now_);
            }
            if (const Bytes bytes = stand_in.downlink(now_); in_range && !bytes.empty()) {
                sender.receive(bytes, now_);
            }
        }
        return true;
    }

    void check(const pass::Sender& sender, bool has_crashed) {
        const bool is_clean = !has_crashed && pass::Summary(sender).code == Exit::done;
        outcome_.was_clean = is_clean;
        outcome_.confirmed = 0;
        for (const pass::Job& job : sender.jobs()) {
            const pass::Entry* entry = sender.entry(job);
            const bool is_answered = entry != nullptr && entry->answered();
            outcome_.confirmed += is_answered ? 1 : 0;
            if (is_clean && !is_answered) {
                outcome_.violation = "exit 0 without an answer";
            }
            const auto ran = ran_.find(job.message.label);
            if (is_answered && !job.traits.is_repeatable && (ran == ran_.end() || ran->second != entry->code)) {
                outcome_.violation = "a false status";
            }
        }
    }

    Random random_;
    Break broken_;
    CountedMission mission_;
    bool has_probe_;
    std::string plan_;
    sim::LinkOptions link_;
    Millis now_ = 1'800'000'000'000;
    std::vector<pass::Event> journal_;
    std::map<std::string, unsigned> ran_;
    bool heard_failure_ = false;
    Outcome outcome_;
};

TEST_CASE("in campaigns confirmed by conditions, nothing runs twice or after a failure, and no status is false") {
    std::size_t confirmed = 0;
    std::size_t clean = 0;
    for (std::uint64_t seed = 0; seed < 1000; ++seed) {
        const Outcome outcome = Campaign(seed, Break::nothing).fly();

        CAPTURE(seed);
        CHECK(outcome.violation == "");
        confirmed += outcome.confirmed;
        clean += outcome.was_clean ? 1 : 0;
    }
    // A sender that confirms nothing would break no rule.
    CHECK(confirmed > 3000);
    CHECK(clean > 100);
}

bool some_campaign_shows(Break broken, std::string_view violation) {
    for (std::uint64_t seed = 0; seed < 500; ++seed) {
        if (Campaign(seed, broken).fly().violation == violation) {
            return true;
        }
    }
    return false;
}

TEST_CASE("those campaigns notice each rule that is broken") {
    CHECK(some_campaign_shows(Break::forgets_journal, "ran twice"));
    CHECK(some_campaign_shows(Break::counts_rehearsal, "a false status"));
    CHECK(some_campaign_shows(Break::ignores_failure, "sent after a failure"));
    CHECK(some_campaign_shows(Break::no_time_to_settle, "a false status"));
}

}  // namespace
}  // namespace groundpipe::test
