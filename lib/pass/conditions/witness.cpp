#include "pass/conditions/witness.hpp"

#include <algorithm>
#include <utility>

namespace groundpipe::pass {
namespace {

using missions::Expectation;
using missions::Rule;
using missions::Test;

constexpr Millis timeouts_to_settle = 4;
constexpr Millis shortest_settling = 5000;

bool is_rise_of(const std::optional<Expectation>& condition, const Counter& counter) {
    return condition && condition->test() == Test::rises && condition->item() == counter.condition().item();
}

Meaning meaning_of(const Rule& rule, const Counter& counter) {
    if (is_rise_of(rule.failed, counter)) {
        return Meaning::failed;
    }
    return is_rise_of(rule.ok, counter) ? Meaning::ok : Meaning::nothing;
}

bool is_met(const std::optional<Expectation>& condition, const dictionary::Packet& packet, ByteView bytes) {
    return condition && condition->packet() == &packet && condition->test() != Test::rises &&
           condition->holds(bytes);
}

Meaning meaning_of(const Rule& rule, const dictionary::Packet& packet, ByteView bytes) {
    if (is_met(rule.failed, packet, bytes)) {
        return Meaning::failed;
    }
    return is_met(rule.ok, packet, bytes) ? Meaning::ok : Meaning::nothing;
}

}  // namespace

Witness::Witness(const missions::Rulebook& rulebook, Millis timeout)
    : timeout_(timeout), settling_(std::max(timeouts_to_settle * timeout, shortest_settling)) {
    for (const Expectation* condition : rulebook.conditions()) {
        const auto is_it = [&](const Counter& counter) { return counter.condition().item() == condition->item(); };
        if (condition->test() == Test::rises && std::ranges::none_of(counters_, is_it)) {
            counters_.emplace_back(*condition, settling_);
        }
    }
    for (const Rule* rule : rulebook.rules()) {
        if (rule->failed && rule->failed->test() == Test::rises) {
            failure_items_.push_back(rule->failed->item());
        }
    }
}

// A satellite counts every command, whatever confirms it, so each attempt has a claim on every counter.
void Witness::add_attempt(const std::string& id, const Rule& rule, bool is_probe, Millis now) {
    std::erase_if(open_, [&](const Attempt& attempt) { return attempt.expires <= now; });
    open_.push_back({id, &rule, now + settling_, is_probe});
    for (Counter& counter : counters_) {
        counter.claim({id, meaning_of(rule, counter), now + settling_});
    }
    last_answered_.reset();
    any_attempt_ = true;
}

void Witness::add_earlier_attempt(Millis expires, bool unanswered) {
    if (unanswered) {
        earlier_runs_end_ = std::max(earlier_runs_end_, expires);
    }
    for (Counter& counter : counters_) {
        counter.claim({"", Meaning::nothing, expires});
    }
}

std::vector<Proof> Witness::read(const dictionary::Packet& packet, ByteView bytes, Millis now) {
    proofs_.push_back({Proof::Kind::heard});
    for (Counter& counter : counters_) {
        if (counter.condition().packet() == &packet) {
            read_counter(counter, bytes, now);
        }
    }
    read_packet(packet, bytes, now);

    // Some satellites count a command as received, and then as rejected.
    std::vector<Verdict> verdicts = std::exchange(verdicts_, {});
    std::ranges::stable_sort(verdicts, std::greater(), &Verdict::meaning);
    for (auto verdict = verdicts.begin(); verdict != verdicts.end(); ++verdict) {
        if (std::ranges::find(verdicts.begin(), verdict, verdict->id, &Verdict::id) == verdict) {
            conclude(*verdict, now);
        }
    }
    return std::exchange(proofs_, {});
}

void Witness::read_counter(Counter& counter, ByteView bytes, Millis now) {
    const Counter::Reading reading = counter.read(bytes, now);
    if (reading.rise.empty()) {
        return;
    }
    if (!reading.is_explained && last_answered_ && is_rise_of(last_answered_->rule->failed, counter)) {
        blame_last_answered(reading.rise, now);
    } else if (!reading.is_explained && any_attempt_) {
        stray_rise_ = reading.rise;
    } else if (reading.is_explained && any_attempt_) {
        proofs_.push_back({Proof::Kind::link_answer});
        stray_rise_ = reading.is_too_large ? reading.rise : stray_rise_;
    }
    for (const Counter::Claim& claim : reading.proven) {
        if (claim.meaning != Meaning::nothing) {
            verdicts_.push_back({claim.id, claim.meaning, reading.rise});
        }
    }
    for (const Counter::Claim& claim : reading.possible) {
        if (claim.meaning == Meaning::failed) {
            proofs_.push_back({.kind = Proof::Kind::suspicion, .id = claim.id});
        }
    }
}

void Witness::read_packet(const dictionary::Packet& packet, ByteView bytes, Millis now) {
    if (&packet == answer_packet_) {
        answer_heard_ = now;
    }
    std::vector<std::size_t> met;
    for (std::size_t index = 0; index < open_.size(); ++index) {
        if (meaning_of(*open_[index].rule, packet, bytes) != Meaning::nothing) {
            met.push_back(index);
        }
    }
    if (met.empty()) {
        if (last_answered_ && is_met(last_answered_->rule->failed, packet, bytes)) {
            blame_last_answered(last_answered_->rule->failed->describe(bytes), now);
        }
        return;
    }
    proofs_.push_back({Proof::Kind::link_answer});
    answer_packet_ = &packet;
    answer_bytes_ = to_bytes(bytes);
    answer_heard_ = now;

    const Attempt& first = open_[met[0]];
    if (std::ranges::all_of(met, [&](std::size_t index) { return open_[index].id == first.id; })) {
        const Meaning meaning = meaning_of(*first.rule, packet, bytes);
        const Expectation& condition = meaning == Meaning::failed ? *first.rule->failed : *first.rule->ok;
        verdicts_.push_back({first.id, meaning, condition.describe(bytes)});
        return;
    }
    for (const std::size_t index : met) {
        if (meaning_of(*open_[index].rule, packet, bytes) == Meaning::failed) {
            proofs_.push_back({.kind = Proof::Kind::suspicion, .id = open_[index].id});
        }
    }
    // It is taken for the answer that proves least, so a command is credited only after all the others are used up.
    const auto least = std::ranges::find_if(
        met, [&](std::size_t index) { return open_[index].is_probe || open_[index].is_spare; });
    if (least != met.end()) {
        open_.erase(open_.begin() + static_cast<std::ptrdiff_t>(*least));
    }
}

void Witness::blame_last_answered(std::string text, Millis now) {
    if (now < last_answered_->expires) {
        proofs_.push_back({.kind = Proof::Kind::answer,
                           .id = last_answered_->id,
                           .code = 1,
                           .text = std::move(text),
                           .overrides = true});
    }
    last_answered_.reset();
}

void Witness::conclude(const Verdict& verdict, Millis now) {
    const bool failed = verdict.meaning == Meaning::failed;
    proofs_.push_back({.kind = Proof::Kind::answer,
                       .id = verdict.id,
                       .code = failed ? 1U : 0U,
                       .text = verdict.text,
                       .overrides = failed});
    const auto attempt = std::ranges::find(open_, verdict.id, &Attempt::id);
    if (attempt == open_.end()) {
        return;
    }
    const Attempt answered = std::move(*attempt);
    open_.erase(attempt);
    answered_at_ = now;
    if (!failed && !answered.is_probe) {
        last_answered_ = answered;
    }
    bool has_spare = answered.is_spare;
    for (Attempt& other : open_) {
        other.is_spare = other.is_spare || other.id == verdict.id;
        has_spare = has_spare || other.id == verdict.id;
    }
    if (has_spare) {
        return;
    }
    // Its only attempt has been dealt with, so any counter that it raises shows that soon.
    for (Counter& counter : counters_) {
        if (!failed && shows_failure(counter)) {
            counter.release(verdict.id);
        } else {
            counter.limit(verdict.id, now + timeout_);
        }
    }
}

bool Witness::shows_failure(const Counter& counter) const {
    return std::ranges::find(failure_items_, counter.condition().item()) != failure_items_.end();
}

bool Witness::awaits_other(const std::string& id, bool probes_too, Millis now) const {
    const auto is_other = [&](const Attempt& attempt) {
        return attempt.id != id && attempt.expires > now && (probes_too || !attempt.is_probe);
    };
    return now < earlier_runs_end_ || std::ranges::any_of(open_, is_other);
}

bool Witness::may_echo(const Rule& rule, Millis quiet, Millis now) const {
    // A packet that comes every second is never quiet.
    const bool is_recent =
        answer_packet_ != nullptr && now < answer_heard_ + quiet && now < answered_at_ + timeout_;
    return is_recent && meaning_of(rule, *answer_packet_, answer_bytes_) != Meaning::nothing;
}

const Counter* Witness::unclear_counter(const std::string& id, const Rule& rule, Millis now) const {
    const Counter* unclear = nullptr;
    for (const Counter& counter : counters_) {
        const bool matters = meaning_of(rule, counter) != Meaning::nothing && !counter.is_clear_for(id, now);
        if (matters && (unclear == nullptr || !counter.has_value())) {
            unclear = &counter;
        }
    }
    return unclear;
}

}  // namespace groundpipe::pass
