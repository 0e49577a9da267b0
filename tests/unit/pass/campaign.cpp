#include "unit/pass/campaign.hpp"

#include "base/text.hpp"
#include "cts1/encoder.hpp"
#include "pass/folder/bookmarks.hpp"
#include "pass/folder/hold.hpp"
#include "pass/send/summary.hpp"
#include "unit/pass/world.hpp"

namespace groundpipe::test {

using namespace pass;

namespace {

constexpr Millis start = 1'797'744'272'509;
constexpr Millis minute = 60'000;
constexpr Millis pass_length = 4 * minute;
constexpr Millis orbit = 12 * minute;
constexpr int passes = 4;
constexpr Millis campaign_end = start + (passes + 1) * orbit;
constexpr Millis max_late = 10 * minute;
constexpr unsigned copies = 4;
// The link, the satellite's polling and a queue of commands that are due.
constexpr Millis usual_delay = 8000;

struct Crash {};

struct Report {
    Exit code = Exit::done;
    std::string text;
};

std::vector<Message> messages_of(std::string_view text) {
    std::vector<Message> messages;
    MessageReader reader("plan", false, [&](Message message) { messages.push_back(std::move(message)); });
    reader.feed(text);
    reader.finish();
    return messages;
}

class Campaign {
public:
    Campaign(dictionary::Dictionary& dictionary, Mission mission, Random& random, Sabotage sabotage)
        : dictionary_(dictionary),
          mission_(mission),
          random_(random),
          sabotage_(sabotage),
          world_(dictionary, mission,
                 {static_cast<double>(random.between(0, 25)) / 100, 0.02, span(500), 200,
                  random.between(0, 1U << 30U)},
                 one_in(2), start - minute) {
        write_plan();
    }

    CampaignResult fly() {
        for (int pass = 0; pass < passes && !result_.ended_in_silent_success; ++pass) {
            const Millis aos = start + pass * orbit;
            between_passes(aos);
            fly_pass(aos);
        }
        world_.wait_until(campaign_end);
        for (const cts1::Command& command : commands_) {
            judge(command);
        }
        return result_;
    }

private:
    bool one_in(std::size_t count) { return random_.between(1, count) == 1; }
    Millis span(Millis longest) { return static_cast<Millis>(random_.between(0, longest)); }

    void write_plan() {
        const std::uint64_t failing = one_in(4) ? random_.between(1, 20) : 0;
        for (std::uint64_t tssent = 1; tssent <= 20; ++tssent) {
            cts1::Command command{"echo_back_args", "x", tssent};
            if (tssent == failing) {
                command = {World::failing, "", tssent};
            } else if (one_in(20)) {
                command.tsexec = start + span(2 * orbit);
            } else if (one_in(2)) {
                command.tsexec = start + passes * orbit + span(orbit / 2);
            }
            commands_.push_back(command);
        }
        if (mission_ == Mission::cts1_flight) {
            plan_ = cts1::render(cts1::guard_command(), cts1::Dialect::flight) + "\n";
        }
        for (const cts1::Command& command : commands_) {
            plan_ += cts1::render(command, dialect_of(mission_)) + "\n";
        }
    }

    void between_passes(Millis aos) {
        world_.wait_until(aos - minute);
        if (one_in(5)) {
            world_.reboot();
        }
        if (one_in(4)) {
            World simulator(dictionary_, mission_, {}, true, world_.now - minute);
            run(simulator, {simulator.now + minute, {}, 0, sabotage_ != Sabotage::rehearse_as_real});
        }
        // The operator looks in, and releases a failure by deleting the marker.
        if (const std::string marker = dir_ / "pass/failed";
            one_in(2) && path_exists(marker) && !read_if_there(marker).starts_with("In a rehearsal")) {
            remove_file(marker);
            releases_.push_back(world_.now);
        }
    }

    void fly_pass(Millis aos) {
        const Millis los = aos + pass_length;
        const bool missed = one_in(6);
        world_.wait_until(missed ? los + 1000 : aos);
        const Millis fade_from = one_in(2) ? aos : aos + span(minute);
        world_.fade = {fade_from, one_in(2) ? fade_from : fade_from + span(one_in(4) ? pass_length : minute)};
        const Millis outage_from = aos + span(minute);
        const Span outage{outage_from, one_in(3) ? outage_from + span(30'000) : outage_from};

        const bool journal_lost = one_in(8) && path_exists(journal_);
        if (journal_lost) {
            rename_file(journal_, journal_ + ".moved");
        }
        const bool crashed = !run(world_, {los, outage, one_in(3) ? random_.between(1, 200) : 0});
        if (crashed && one_in(2)) {
            world_.wait_until(world_.now + span(10'000));
            run(world_, {los, outage});
        }
        // It is found again, unless a new one has been sent with meanwhile.
        if (journal_lost && !path_exists(journal_)) {
            rename_file(journal_ + ".moved", journal_);
        }
    }

    struct Conditions {
        Millis los = 0;
        Span outage;
        /// The crash comes just before or just after some event reaches the disk. 0 for none.
        std::size_t crash_in = 0;
        bool simulated = false;
    };

    // The steps of groundpipe-pass. Returns whether they ended without a crash.
    bool run(World& world, const Conditions& conditions) {
        const std::string name = std::to_string(++runs_);
        PassFolder folder(dir_ / "pass");
        PlanHistory history(journal_, folder.state.id, conditions.simulated);
        history.set_messages(messages_of(plan_));
        if (sabotage_ != Sabotage::trust_any_journal &&
            !error_of([&] { check_journal(folder, history); }).empty()) {
            return true;
        }
        const Workplace workplace(folder, conditions.simulated);
        Hold hold(history, workplace, name);
        leave_bookmark(folder, history, name + ".begin");
        if (sabotage_ != Sabotage::ignore_failures && hold.check(false)) {
            return true;
        }
        try {
            const Report report = send(world, conditions, folder.state.id);
            if (&world == &world_) {
                told_ += report.text;
                result_.ended_in_silent_success = report.code == Exit::done && report.text.empty();
                // Here that is all that a run says, and the operator takes it for success too.
                all_done_ = all_done_ || (report.code == Exit::done && report.text.starts_with("nothing was left"));
            }
        } catch (const Crash&) {
            return false;
        }
        history.catch_up();
        hold.mark_failures();
        leave_bookmark(folder, history, name + ".end");
        return true;
    }

    [[nodiscard]] SendOptions options(const Conditions& conditions, const std::string& plan_id) const {
        return {.run = "send." + std::to_string(runs_),
                .needs_guard = mission_ == Mission::cts1_flight,
                .until = conditions.los - clock_error(),
                .await = true,
                .resume = true,
                .plan = plan_id,
                .failure_needs_release = sabotage_ != Sabotage::ignore_failures,
                .reconnect = true,
                .max_late = max_late,
                .scheduled_copies = copies};
    }

    [[nodiscard]] Millis clock_error() const { return sabotage_ == Sabotage::slow_clock ? orbit : 0; }

    Report send(World& world, const Conditions& conditions, const std::string& plan_id) {
        Ledger ledger(conditions.simulated);
        read_journal(journal_, ledger, [](const std::string& warning) { FAIL(warning); });
        const File journal = File::open(journal_, O_WRONLY | O_APPEND);
        std::size_t steps = 0;
        const auto perhaps_crash = [&] {
            if (++steps == conditions.crash_in) {
                throw Crash{};
            }
        };
        const auto record = [&](const Event& event) {
            perhaps_crash();
            Buffer line;
            JsonWriter json(line);
            write_event(json, event);
            journal.write(line.view());
            perhaps_crash();
        };
        Sender sender(options(conditions, plan_id), ledger, record, world.now - clock_error());
        sender.set_probe(messages_of("CTS1+hello_world()!")[0]);
        for (Message& message : messages_of(plan_)) {
            sender.add(std::move(message));
        }
        sender.end_of_input();
        drive(sender, world, conditions.outage);

        const Summary summary(sender);
        Report report{summary.code};
        for (const auto& [line, text] : summary.warnings) {
            report.text += text + "\n";
        }
        return report;
    }

    void drive(Sender& sender, World& world, Span outage) const {
        const auto now = [&] { return world.now - clock_error(); };
        while (!sender.done()) {
            if (outage.holds(world.now)) {
                sender.port_lost(now(), false);
            } else {
                sender.port_restored();
            }
            if (const auto frame = sender.next(now())) {
                world.uplink(*frame);
                sender.written(now());
            }
            Bytes heard = world.advance();
            if (!heard.empty() && !outage.holds(world.now)) {
                sender.receive(sabotage_ == Sabotage::ignore_beacons ? with_old_uptime(heard, world) : heard,
                               now());
                world.delivered(heard);
            }
        }
        sender.close(now());
    }

    // Each beacon is made to show no reboot.
    static Bytes with_old_uptime(const Bytes& heard, const World& world) {
        constexpr std::size_t uptime_at = 11;
        Bytes changed;
        kiss::Reader().feed(heard, [&](const kiss::Frame& frame) {
            Bytes packet = to_bytes(frame.data);
            if (cts1::PacketType{packet[4]} == cts1::PacketType::beacon) {
                Bytes content(packet.begin() + 5, packet.begin() + uptime_at);
                append_le(content, static_cast<std::uint32_t>(world.now - start + 100 * minute));
                content.resize(129);
                packet = cts1::encode_packet(cts1::PacketType::beacon, content);
            }
            append(changed, kiss::encode(packet));
        });
        return changed;
    }

    void judge(const cts1::Command& command) {
        const std::vector<Millis>& runs = world_.ran[*command.tssent];
        const std::vector<Millis>& uplinks = world_.uplinked[*command.tssent];
        ++result_.commands;
        result_.executions += runs.empty() ? 0 : 1;
        const auto require = [&](Rule rule, bool holds) {
            if (!holds) {
                result_.broken.insert(rule);
            }
        };
        require(Rule::nothing_runs_twice, runs.size() <= 1 || reboot_could_not_be_seen(uplinks));
        require(Rule::nothing_follows_a_failure, runs.empty() || !is_held(uplinks.front()));
        require(Rule::nothing_is_late_unannounced, runs.empty() || is_in_time_or_announced(command, runs.front()));
        if (result_.ended_in_silent_success || all_done_) {
            require(Rule::silent_success_is_true, !runs.empty() || (command.tsexec && was_aired(uplinks)));
        }
    }

    // The manual's limit: under cts1, a satellite that has never been heard to send a beacon is not waited for.
    [[nodiscard]] bool reboot_could_not_be_seen(const std::vector<Millis>& uplinks) const {
        return mission_ == Mission::cts1 && !any_within(world_.beacons_heard, {0, uplinks.back()});
    }

    [[nodiscard]] bool is_held(Millis time) const {
        const std::vector<Millis>& failures = world_.failures_heard;
        return !failures.empty() && time > failures.front() && !any_within(releases_, {failures.front(), time});
    }

    [[nodiscard]] bool is_in_time_or_announced(const cts1::Command& command, Millis ran) const {
        const Millis lateness = command.tsexec ? ran - static_cast<Millis>(*command.tsexec) : 0;
        const bool announced = contains(told_, "late: " + cts1::render(command, dialect_of(mission_)));
        // A crash that no run followed announces nothing, but is no silent success either.
        return lateness <= usual_delay || (lateness <= max_late + usual_delay && (announced || last_run_crashed()));
    }

    [[nodiscard]] bool last_run_crashed() const {
        Ledger ledger;
        read_journal(journal_, ledger, [](const std::string&) {});
        const auto is_open = [](const auto& run) { return run.first.starts_with("send.") && !run.second.ended; };
        return !result_.ended_in_silent_success && std::any_of(ledger.runs().begin(), ledger.runs().end(), is_open);
    }

    // A reboot empties the agenda, so a command may not have run though the satellite had it.
    [[nodiscard]] bool was_aired(const std::vector<Millis>& uplinks) const {
        if (uplinks.empty()) {
            return false;
        }
        const bool wiped = any_within(world_.reboots, {uplinks.back(), campaign_end});
        const bool answered_before =
            any_within(world_.answers_heard, {uplinks.back() - pass_length, uplinks.back()});
        return answered_before && (wiped || uplinks.size() >= copies);
    }

    dictionary::Dictionary& dictionary_;
    Mission mission_;
    Random& random_;
    Sabotage sabotage_;
    World world_;
    TempDir dir_{TempDir::in_memory};
    std::string journal_ = dir_ / "journal";
    std::vector<cts1::Command> commands_;
    std::string plan_;
    int runs_ = 0;
    std::vector<Millis> releases_;
    std::string told_;
    bool all_done_ = false;
    CampaignResult result_;
};

}  // namespace

CampaignResult fly_campaign(dictionary::Dictionary& dictionary, Mission mission, Random& random,
                            Sabotage sabotage) {
    return Campaign(dictionary, mission, random, sabotage).fly();
}

}  // namespace groundpipe::test
