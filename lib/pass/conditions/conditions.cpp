#include "pass/conditions/conditions.hpp"

#include <map>
#include <utility>

#include "pass/conditions/callsigns.hpp"
#include "pass/conditions/witness.hpp"

namespace groundpipe::pass {
namespace {

using missions::Rule;

constexpr std::string_view not_repeatable =
    "it has no tssent and is not marked repeatable, so a repeat would run twice";

class Conditions final : public Confirmation {
public:
    Conditions(missions::Satellite& satellite, const SendOptions& options, const Logbook& logbook,
               const RoundTrip& round_trip)
        : satellite_(satellite),
          options_(options),
          logbook_(logbook),
          round_trip_(round_trip),
          callsigns_(satellite.mission()),
          witness_(satellite.rulebook(), options.timeout),
          reader_(options.make_reader(listener_)) {
        recall_recent_attempts();
    }

    [[nodiscard]] Traits describe(const Message& message) const override {
        const Rule& rule = rule_of(message);
        const bool has_no_answer = rule.ok && rule.ok->test() == missions::Test::none;
        return {.is_repeatable = rule.repeatable, .has_nameless_answer = true, .has_no_answer = has_no_answer};
    }

    void check_probe(const Message& message) const override {
        const Traits traits = describe(message);
        if (!traits.is_repeatable || traits.has_no_answer || !rule_of(message).ok) {
            throw InputError(
                "a probe may run many times and must draw an answer, so {} needs ok and repeatable = true "
                "in the mission file",
                message.label);
        }
    }

    void enrol(const Job& job) override {
        const Rule& rule = rule_of(job.message);
        if (job.message.command && options_.may_repeat()) {
            throw InputError(
                "this is a CTS1 command, which conditions do not confirm; give --mission cts1 or cts1-flight, and "
                "no --expect");
        }
        if (options_.await && !rule.fault.empty()) {
            throw InputError("{}", rule.fault);
        }
        if (options_.await && rule.is_doubtful) {
            doubtful_ = rule.ok->subject();
        }
        if (options_.await && !rule.ok) {
            throw InputError(
                "--await needs to know what confirms {}; give --expect CONDITION, ok under [confirm] in "
                "the mission file, or a RESPONSE in its definition",
                job.message.label);
        }
        if (options_.repeat > 1 && !rule.repeatable) {
            throw InputError("--repeat is refused: {}", not_repeatable);
        }
    }

    // Two satellites of one design may be sent the very same plan.
    void recall(const Run& earlier) override {
        const bool is_another = earlier.mission.starts_with('/') && earlier.mission != options_.mission;
        if (is_another && options_.plan.empty()) {
            throw InputError(
                "the journal has this plan under the mission {}; for another satellite, give it a --plan-id "
                "of its own, and if the file has only moved, give --plan-id {}",
                earlier.mission, earlier.plan);
        }
    }

    [[nodiscard]] std::string mission() const override { return options_.mission; }

    [[nodiscard]] std::optional<std::string> warning(bool /*any_withheld*/) const override {
        std::vector<std::string> parts;
        if (!lacking_.empty()) {
            parts.push_back(
                fmt::format("no value of {} came, and without one from before a command, no rise could confirm it; "
                            "if that packet "
                            "comes less often than every {}, give a longer --timeout",
                            lacking_, format_duration(options_.timeout)));
        }
        if (!stranger_.empty() && (!lacking_.empty() || answers_ < attempts_)) {
            parts.push_back(
                fmt::format("packets from {} were not counted, as that is not the satellite's callsign; if they "
                            "are its own, give "
                            "heard_from under [confirm]",
                            quote(stranger_)));
        }
        if (!doubtful_.empty()) {
            parts.push_back(fmt::format(
                "{} is both RESPONSE and ERROR_RESPONSE, so it cannot show a failure; give --fail-on", doubtful_));
        }
        if (!witness_.stray_rise().empty()) {
            parts.push_back(fmt::format(
                "{}, which is more than the commands of this run could have caused, so another cause may "
                "have been taken for a command's",
                witness_.stray_rise()));
        }
        return parts.empty() ? std::nullopt : std::optional(join(parts, "; "));
    }

    [[nodiscard]] bool can_ever_repeat(const Job& job) const override { return job.traits.is_repeatable; }
    [[nodiscard]] std::string_view objection(const Job& job, const Entry& /*entry*/) const override {
        return job.traits.is_repeatable ? "" : not_repeatable;
    }

    [[nodiscard]] Readiness readiness(const Job& job) override {
        if (!options_.await) {
            return Readiness::ready;
        }
        const Millis now = logbook_.now();
        const Rule& rule = rule_of(job.message);
        const bool may_echo = job.attempts == 0 && witness_.may_echo(rule, round_trip_.usual(), now);
        if (may_echo || witness_.awaits_other(job.id, false, now)) {
            return Readiness::not_yet;
        }
        const Counter* counter = witness_.unclear_counter(job.id, rule, now);
        lacking_ = counter != nullptr && !counter->has_value() ? counter->condition().subject() : "";
        if (!lacking_.empty()) {
            return has_waited(patience_for_value()) ? Readiness::never : Readiness::needs_word;
        }
        if (witness_.awaits_other(job.id, true, now)) {
            return Readiness::not_yet;
        }
        return counter == nullptr ? Readiness::ready : readiness_in_doubt();
    }

    [[nodiscard]] bool may_probe() const override { return !witness_.awaits_other("", false, logbook_.now()); }

    void sending(const Job& /*job*/) override { is_about_to_leave_ = true; }

    void leaving(const Job& job) override {
        if (!std::exchange(is_about_to_leave_, false) || !options_.may_repeat()) {
            return;
        }
        // What a reader still holds back came before the command.
        if (!last_heard_ || !satellite_.mission().downlink.is_known) {
            reader_->idle();
        }
        const bool is_probe = job.id.starts_with(probe_id_prefix);
        witness_.add_attempt(job.id, rule_of(job.message), is_probe, logbook_.now());
        if (!is_probe) {
            ++attempts_;
            waiting_since_.reset();
        }
    }

    std::vector<Proof> receive(ByteView bytes, bool datagram) override {
        if (datagram) {
            reader_->feed_datagram(bytes);
        } else {
            reader_->feed(bytes);
        }
        return std::exchange(proofs_, {});
    }

    std::vector<Proof> idle() override {
        reader_->idle();
        return std::exchange(proofs_, {});
    }

private:
    [[nodiscard]] const Rule& rule_of(const Message& message) const {
        if (!options_.may_repeat()) {
            return no_rule_;
        }
        auto known = rules_.find(message.packet);
        if (known == rules_.end()) {
            const auto commands = message.identity.empty() ? std::vector<const dictionary::Packet*>{}
                                                           : satellite_.commands().find(message.packet);
            Rule rule = satellite_.rulebook().rule_for(commands, message.packet);
            // Nothing is known of bytes that are no command, or of a message that lacks fragments.
            rule.repeatable = rule.repeatable && !commands.empty();
            known = rules_.emplace(message.packet, std::move(rule)).first;
        }
        return known->second;
    }

    [[nodiscard]] Millis usual_patience() const {
        return std::max(witness_.settling(), options_.timeout * (options_.retries + 1));
    }

    [[nodiscard]] Millis patience_for_value() const {
        if (!options_.reconnect) {
            return usual_patience();
        }
        return options_.until ? latest_time : options_.patience();
    }

    [[nodiscard]] bool has_waited(Millis patience) {
        waiting_since_ = waiting_since_.value_or(logbook_.now());
        return logbook_.now() - *waiting_since_ >= patience;
    }

    // No packet has come to clear an earlier attempt. The command may still go, and then needs a rise for each.
    [[nodiscard]] Readiness readiness_in_doubt() {
        if (!has_waited(usual_patience())) {
            return Readiness::not_yet;
        }
        const bool is_heard = last_heard_ && logbook_.now() - *last_heard_ < 2 * usual_patience();
        if (!options_.reconnect || is_heard) {
            return Readiness::ready;
        }
        return has_waited(patience_for_value()) ? Readiness::never : Readiness::needs_word;
    }

    void recall_recent_attempts() {
        for (const Entry& entry : logbook_.ledger().entries()) {
            const Millis age = std::max<Millis>(logbook_.wall() - entry.last_attempt, 0);
            const bool is_recent = entry.attempts > 0 && entry.tssent == 0 && age < witness_.settling();
            const bool is_answered = entry.answered() && entry.attempts == 1;
            if (!is_recent || entry.simulated != logbook_.ledger().simulated() ||
                (is_answered && contains(entry.text, rise_words))) {
                continue;
            }
            const Millis span = is_answered ? 2 * options_.timeout : witness_.settling();
            witness_.add_earlier_attempt(logbook_.now() - age + span, !is_answered);
        }
    }

    void take(const framing::Frame& frame) {
        const missions::Sighted sighted = satellite_.packets().find(frame);
        const dictionary::Match& match = sighted.match;
        // A definition without IDs fits any noise that is long enough.
        const bool fits =
            match.fit >= (match.ids > 0 || sighted.is_named ? dictionary::Fit::too_long : dictionary::Fit::allowed);
        if (match.packet == nullptr || match.packet->kind != dictionary::Kind::telemetry || !fits) {
            return;
        }
        if (const auto stranger = callsigns_.stranger_in(sighted.ax25 ? *sighted.ax25 : frame)) {
            stranger_ = callsigns_.is_station(*stranger) ? stranger_ : *stranger;
            return;
        }
        last_heard_ = logbook_.now();
        for (Proof& proof : witness_.read(*match.packet, sighted.bytes, logbook_.now())) {
            answers_ += proof.kind == Proof::Kind::answer && !proof.id.starts_with(probe_id_prefix) ? 1 : 0;
            proofs_.push_back(std::move(proof));
        }
    }

    missions::Satellite& satellite_;
    const SendOptions& options_;
    const Logbook& logbook_;
    const RoundTrip& round_trip_;
    Callsigns callsigns_;
    Witness witness_;
    Rule no_rule_;
    mutable std::map<Bytes, Rule> rules_;
    capture::Listener listener_{[this](ByteView packet, const capture::Origin&) { take({packet, {}}); },
                                [](const auto&) {},
                                [this](const framing::Frame& frame, const capture::Origin&) { take(frame); }};
    std::unique_ptr<capture::Reader> reader_;
    std::vector<Proof> proofs_;

    bool is_about_to_leave_ = false;
    std::optional<Millis> last_heard_;
    std::optional<Millis> waiting_since_;
    /// For the warning.
    std::string lacking_;
    std::string stranger_;
    std::string doubtful_;
    std::size_t attempts_ = 0;
    std::size_t answers_ = 0;
};

}  // namespace

std::unique_ptr<Confirmation> confirm_by_conditions(missions::Satellite& satellite, const SendOptions& options,
                                                    const Logbook& logbook, const RoundTrip& round_trip) {
    return std::make_unique<Conditions>(satellite, options, logbook, round_trip);
}

}  // namespace groundpipe::pass
