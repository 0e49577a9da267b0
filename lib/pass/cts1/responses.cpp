// Confirmation for CTS-SAT-1: by its responses, its log line for a repeated tssent, and its beacons.
#include <utility>

#include "cts1/parse.hpp"
#include "pass/cts1/drop_lines.hpp"
#include "pass/cts1/firmware.hpp"
#include "pass/cts1/named_answers.hpp"
#include "pass/cts1/unstamped.hpp"
#include "pass/send/default_mission.hpp"
#include "pass/send/repeat_policy.hpp"
#include "pass/send/watcher.hpp"

namespace groundpipe::pass {
namespace {

constexpr Millis recent = Unstamped::recent;
// After so many repeats with no log line of any kind, radio logs are taken to be off.
constexpr unsigned repeats_to_judge_logs = 3;

bool affects_schedule(const cts1::Command& command) {
    const std::string& name = command.name;
    return name.starts_with("agenda_") || name.starts_with("set_system_time") || name.starts_with("set_obc_time") ||
           name == "correct_system_time" || cts1::restarts_computer(command);
}

class Responses final : public Confirmation {
public:
    Responses(const SendOptions& options, const Logbook& logbook, const RoundTrip& round_trip)
        : options_(options),
          logbook_(logbook),
          policy_(logbook.ledger(), options.needs_guard),
          firmware_(options, logbook.ledger(), policy_),
          drop_lines_(round_trip),
          watcher_({.response = [this](const cts1::Response& response) { on_response(response); },
                    .repeat_dropped = [this] { on_repeat_dropped(); },
                    .beacon = [this](const cts1::Beacon& beacon) { on_beacon(beacon); },
                    .download = [this](bool ended) { on_download(ended); },
                    .any = [this](const cts1::Record& record) { on_record(record); }},
                   [&](const capture::Listener& listener) { return options.make_reader(listener); }) {
        recall_recent_attempts();
    }

    [[nodiscard]] Traits describe(const Message& message) const override {
        if (!message.command) {
            return {};
        }
        const cts1::Command& command = *message.command;
        return {.stamp = message.tssent(),
                .run_at = clamp_time(command.tsexec.value_or(0)),
                .is_guard = is_guard(message),
                .turns_guard_on = cts1::sets_guard(command) == true,
                .turns_guard_off = cts1::sets_guard(command) == false,
                .restarts = cts1::restarts_computer(command),
                .starts_download = cts1::starts_download(command),
                .affects_schedule = affects_schedule(command),
                .clears_agenda = command.name == "agenda_delete_all",
                .tsexec = command.tsexec.value_or(0)};
    }

    void check_probe(const Message& message) const override {
        const Traits traits = describe(message);
        if (!message.command || traits.stamp != 0 || traits.run_at != 0) {
            throw InputError("a probe is one command that always answers at once; build it with --tssent none");
        }
        if (traits.affects_schedule || traits.starts_download || traits.turns_guard_off) {
            throw InputError("a probe may run many times, so it must be harmless; this one is not");
        }
    }

    void enrol(const Job& job) override {
        firmware_.examine(job.message);
        check_matchable(job);
        check_repeatable(job);
        if (job.traits.turns_guard_on || job.traits.turns_guard_off) {
            plan_has_guard_ = job.traits.turns_guard_on;
        }
        if (job.traits.stamp != 0) {
            stamped_.try_emplace(job.traits.stamp, Stamped{job.id, job.message.line});
        }
    }

    void recall(const Run& earlier) override { firmware_.examine(earlier); }

    [[nodiscard]] std::string mission() const override { return firmware_.mission(); }
    [[nodiscard]] std::optional<std::string> warning(bool any_withheld) const override {
        return firmware_.warning(any_withheld);
    }
    [[nodiscard]] bool may_have_run_twice(const Job& job) const override {
        return firmware_.may_have_run_twice(job);
    }

    [[nodiscard]] bool can_ever_repeat(const Job& job) const override {
        return RepeatPolicy::lasting_objection(job.message).empty();
    }

    [[nodiscard]] std::string_view objection(const Job& job, const Entry& entry) const override {
        if (is_trusted(job) && job.attempts > 0) {
            return "";
        }
        return policy_.objection(job.message, entry);
    }

    [[nodiscard]] bool needs_guard() const override { return policy_.needs_guard(); }

    [[nodiscard]] Guard guard() const override {
        if (policy_.guard_lapsed()) {
            return Guard::lapsed;
        }
        return policy_.guard_confirmed() ? Guard::confirmed : Guard::unconfirmed;
    }

    void assume_guard() override {
        policy_.guard_requested(logbook_.wall());
        policy_.guard_answered(true);
    }

    [[nodiscard]] bool always_has_beacons() const override { return policy_.needs_guard(); }
    [[nodiscard]] bool reacts_to_repeats() const override { return logs_heard_; }
    [[nodiscard]] bool may_react_to_repeats() const override {
        return logs_heard_ || repeats_ < repeats_to_judge_logs;
    }
    [[nodiscard]] Millis clear_at(const Job& job) const override { return drop_lines_.clear_at(job.id); }

    void sending(const Job& job) override {
        if (job.traits.turns_guard_on) {
            policy_.guard_requested(logbook_.wall());
        } else if (job.traits.turns_guard_off) {
            policy_.guard_withdrawn();
        }
        if (job.traits.is_guard) {
            guard_id_ = job.id;
        }
        if (job.traits.stamp == 0) {
            unstamped_.sent(job, logbook_.wall());
        }
        if (can_be_dropped(job)) {
            const bool repeat = logbook_.entry(job)->attempts > 1;
            if (repeat) {
                ++repeats_;
                firmware_.repeating(job);
            }
            drop_lines_.add(job.id, logbook_.now(), repeat);
        }
        if (is_answered_by_name(job)) {
            named_answers_.expect(job.id, job.message.command->name, job.traits.stamp == 0);
        }
    }

    void sent(const Job& job) override {
        if (can_be_dropped(job)) {
            drop_lines_.retime_latest(logbook_.now());
        }
    }

    void withdrawn(const Job& job) override {
        if (can_be_dropped(job)) {
            drop_lines_.remove_latest();
        }
        if (is_answered_by_name(job)) {
            named_answers_.withdraw_latest();
        }
    }

    std::vector<Proof> receive(ByteView bytes, bool datagram) override {
        watcher_.feed(bytes, datagram);
        return std::exchange(proofs_, {});
    }

    std::vector<Proof> idle() override {
        watcher_.idle();
        return std::exchange(proofs_, {});
    }

private:
    struct Stamped {
        std::string id;
        std::size_t line = 0;
    };

    // Nothing is known of bytes that hold no command, so --repeat takes the user's word.
    [[nodiscard]] bool is_trusted(const Job& job) const {
        return options_.repeat > 1 && options_.repeat_unknown && !job.message.holds_commands;
    }

    [[nodiscard]] bool can_be_dropped(const Job& job) const {
        return job.traits.stamp != 0 && options_.may_repeat();
    }

    // The UART marks the answer of a command that has a tsexec as coming from the agenda.
    [[nodiscard]] bool is_answered_by_name(const Job& job) const {
        return options_.await && job.message.command && job.traits.run_at == 0 && !job.traits.is_guard;
    }

    void check_matchable(const Job& job) const {
        if (!options_.await) {
            return;
        }
        if (!job.message.command) {
            throw InputError(
                "--await needs one whole CTS1 command in each message, to match its response; this has none. For "
                "another satellite, give its --mission file, or --dict and --expect");
        }
        const auto first = stamped_.find(job.traits.stamp);
        if (first != stamped_.end() && first->second.id != job.id) {
            throw InputError("tssent {} is also on line {}, so the responses could not be told apart",
                             job.traits.stamp, first->second.line);
        }
    }

    void check_repeatable(const Job& job) const {
        if (options_.repeat == 1 || is_trusted(job)) {
            return;
        }
        if (const std::string_view lasting = RepeatPolicy::lasting_objection(job.message); !lasting.empty()) {
            throw InputError("--repeat is refused: {}", lasting);
        }
        const bool guarded = options_.assume_guard || plan_has_guard_ || job.traits.is_guard;
        if (policy_.needs_guard() && !guarded) {
            throw InputError("--repeat is refused: {}", RepeatPolicy::guard_advice);
        }
    }

    void recall_recent_attempts() {
        for (const Entry& entry : logbook_.ledger().entries()) {
            const bool is_ours = entry.attempts > 0 && entry.simulated == logbook_.ledger().simulated();
            const Millis age = logbook_.wall() - entry.last_attempt;
            if (!is_ours || age >= recent) {
                continue;
            }
            if (entry.tssent != 0) {
                drop_lines_.add(entry.id, logbook_.now() - std::max<Millis>(age, 0), entry.attempts > 1);
            }
            const cts1::Command command = cts1::parse(entry.command, cts1::Dialect::specification).command;
            const bool answer_due = entry.status == Status::unconfirmed || entry.status == Status::received;
            if (answer_due && entry.tsexec == 0 && !cts1::sets_guard(command)) {
                named_answers_.expect(entry.id, command.name, false);
            }
            if (entry.answered()) {
                named_answers_.expect(entry.id, command.name, false);
                named_answers_.answered(entry.id);
            }
        }
    }

    void on_record(const cts1::Record& record) {
        if (std::holds_alternative<cts1::Damage>(record.body) ||
            std::holds_alternative<cts1::Unknown>(record.body)) {
            return;
        }
        proofs_.push_back({Proof::Kind::heard});
        logs_heard_ = logs_heard_ || std::holds_alternative<cts1::Log>(record.body);
        firmware_.examine(record);
    }

    void on_response(const cts1::Response& response) {
        if (!response.code) {
            return;
        }
        const bool about_guard = response.code == 0U && response.text.starts_with(cts1::guard_answer);
        const bool guard_on = about_guard && !response.text.substr(cts1::guard_answer.size()).starts_with('0');
        if (about_guard) {
            policy_.guard_answered(guard_on);
        }
        if (response.tssent != 0) {
            on_stamped_response(response);
        } else if (guard_on && !guard_id_.empty()) {
            proofs_.push_back({Proof::Kind::link_answer});
            prove_answer(guard_id_, response);
        } else if (response.command.empty() && unstamped_.any_sent()) {
            proofs_.push_back({Proof::Kind::link_answer});
            prove(unstamped_.take(*response.code, response.text, logbook_.wall()));
        } else if (!response.command.empty() && !response.scheduled) {
            on_named_response(response);
        }
    }

    void on_stamped_response(const cts1::Response& response) {
        const auto job = stamped_.find(response.tssent);
        const Entry* entry = job != stamped_.end() ? logbook_.ledger().find(job->second.id) : nullptr;
        if (entry == nullptr || rival_may_answer(*entry)) {
            if (response.code != 0U) {
                proofs_.push_back({.kind = Proof::Kind::other_failure,
                                   .code = *response.code,
                                   .text = std::string(response.text),
                                   .stamp = response.tssent});
            }
            return;
        }
        // A command from the agenda shows only that the downlink works.
        if (entry->last_run == options_.run && !entry->was_scheduled()) {
            proofs_.push_back({Proof::Kind::link_answer});
        }
        named_answers_.answered(entry->id);
        prove_answer(entry->id, response);
    }

    // Whether a different command with the same tssent is still to answer.
    [[nodiscard]] bool rival_may_answer(const Entry& entry) const {
        if (!logbook_.ledger().tssent_taken(entry) || entry.rival->answered()) {
            return false;
        }
        const Millis due = std::max(entry.rival->last_attempt, clamp_time(entry.rival->tsexec));
        return std::abs(logbook_.wall() - due) < recent;
    }

    void on_named_response(const cts1::Response& response) {
        const std::string name(response.command);
        if (named_answers_.expects(name) || unstamped_.any_sent()) {
            proofs_.push_back({Proof::Kind::link_answer});
        }
        if (*response.code != 0 || !may_be_from_agenda(name)) {
            prove(named_answers_.take(name, *response.code, response.text));
        }
    }

    // Only the flight firmware's log line says that a command ran from the agenda.
    [[nodiscard]] bool may_be_from_agenda(const std::string& name) const {
        const std::string start = fmt::format("{}{}(", cts1::prefix, name);
        const Ledger& ledger = logbook_.ledger();
        return std::any_of(ledger.entries().begin(), ledger.entries().end(), [&](const Entry& entry) {
            const bool is_due = std::abs(logbook_.wall() - clamp_time(entry.tsexec)) < BootHistory::restart_margin;
            return is_due && !entry.answered() && entry.simulated == ledger.simulated() &&
                   entry.command.starts_with(start);
        });
    }

    void prove(const std::vector<Proof>& proofs) { proofs_.insert(proofs_.end(), proofs.begin(), proofs.end()); }

    void prove_answer(const std::string& id, const cts1::Response& response) {
        proofs_.push_back({.kind = Proof::Kind::answer,
                           .id = id,
                           .code = *response.code,
                           .text = std::string(response.text),
                           .whole = !response.is_part()});
    }

    void on_repeat_dropped() {
        proofs_.push_back({Proof::Kind::link_answer});
        firmware_.repeat_dropped();
        const auto cause = drop_lines_.explain(logbook_.now());
        const Entry* entry = cause ? logbook_.ledger().find(cause->id) : nullptr;
        if (entry == nullptr || entry->clash) {
            return;
        }
        proofs_.push_back({.kind = cause->repeat ? Proof::Kind::arrival : Proof::Kind::clash, .id = cause->id});
    }

    void on_beacon(const cts1::Beacon& beacon) {
        const Millis uptime = *beacon.live_uptime();
        proofs_.push_back({.kind = Proof::Kind::beacon, .span = uptime});
        // The count also starts at boot, with no command heard.
        if (const Millis ago = beacon.since_last_uplink(); ago > 0 && ago < uptime) {
            proofs_.push_back({.kind = Proof::Kind::uplink_heard, .span = ago});
        }
    }

    void on_download(bool ended) { proofs_.push_back({ended ? Proof::Kind::download_end : Proof::Kind::download}); }

    const SendOptions& options_;
    const Logbook& logbook_;
    RepeatPolicy policy_;
    Firmware firmware_;
    Unstamped unstamped_;
    DropLines drop_lines_;
    NamedAnswers named_answers_;
    Watcher watcher_;
    std::vector<Proof> proofs_;

    std::unordered_map<std::uint64_t, Stamped> stamped_;
    std::string guard_id_;
    bool plan_has_guard_ = false;
    bool logs_heard_ = false;
    unsigned repeats_ = 0;
};

}  // namespace

std::unique_ptr<Confirmation> default_confirmation(const SendOptions& options, const Logbook& logbook,
                                                   const RoundTrip& round_trip) {
    return std::make_unique<Responses>(options, logbook, round_trip);
}

}  // namespace groundpipe::pass
