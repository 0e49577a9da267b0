// Sender: taking in the plan, and matching it to the journal.
#include "base/digest.hpp"
#include "base/hex.hpp"
#include "pass/send/sender.hpp"

namespace groundpipe::pass {
namespace {

constexpr std::size_t id_digits = 24;

std::string digest_of(std::string_view first, std::string_view second = "") {
    return to_hex(sha256(as_bytes(first), as_bytes(second))).substr(0, id_digits);
}

}  // namespace

void Sender::check(const Message& message) {
    if (options_.await && !message.command) {
        throw InputError(
            "--await needs one whole CTS1 command in each message, to match its response; this has none");
    }
    if (const auto first = by_tssent_.find(message.tssent());
        options_.await && first != by_tssent_.end() && first->second->message.label != message.label) {
        throw InputError("tssent {} is also on line {}, so the responses could not be told apart", message.tssent(),
                         first->second->message.line);
    }
    if (options_.repeat == 1 || (!message.holds_commands && options_.repeat_unknown)) {
        return;
    }
    std::string_view objection = RepeatPolicy::lasting_objection(message);
    if (objection.empty() && options_.needs_guard && !options_.assume_guard && !plan_has_guard_ &&
        !is_guard(message)) {
        objection = RepeatPolicy::guard_advice;
    }
    if (!objection.empty()) {
        throw InputError("--repeat is refused: {}", objection);
    }
}

void Sender::add(Message message) {
    check(message);
    Job& job = jobs_.emplace_back(Job{std::move(message)});
    plan_has_guard_ =
        job.message.command ? cts1::sets_guard(*job.message.command).value_or(plan_has_guard_) : plan_has_guard_;
    chain_ = digest_of(chain_, job.message.label);
    if (job.message.tssent() != 0) {
        job.id = digest_of(job.message.label);
        const auto [first, fresh] = by_tssent_.try_emplace(job.message.tssent(), &job);
        job.duplicate = !fresh && first->second->id == job.id;
        return;
    }
    // The guard may have lapsed unseen, so a resumed run sends it again.
    const Entry* earlier = is_guard(job.message) ? nullptr : ledger_.find_latest(chain_);
    job.id = options_.resume && earlier != nullptr ? earlier->id : chain_ + "-" + options_.run;
}

void Sender::end_of_input() {
    input_ended_ = true;
    if (!options_.resume || options_.window > 1) {
        return;
    }
    // Order holds across runs: nothing is sent again once a later command has arrived, or was in flight at a crash.
    // The silent commands at the end of a run that ended in good order are taken for a link that had gone.
    bool later_may_have_run = false;
    for (auto job = jobs_.rbegin(); job != jobs_.rend(); ++job) {
        job->overtaken = later_may_have_run && !is_scheduled(*job) && !is_guard(job->message);
        const Entry* known = job->duplicate || is_scheduled(*job) ? nullptr : entry(*job);
        later_may_have_run =
            later_may_have_run || (known != nullptr && known->status != Status::scheduled &&
                                   (known->status >= Status::received || !ledger_.ended(known->last_run)));
    }
}

bool Sender::skips(const Job& job) const {
    const Entry* known = entry(job);
    if (known == nullptr) {
        return false;
    }
    if (!options_.await) {
        const bool this_run = job.duplicate && by_tssent_.at(job.message.tssent())->went_out;
        return options_.resume && !this_run && known->status >= Status::sent;
    }
    // Retries take the place of a plan's own repeats, except for a scheduled command, which is not retried.
    if (job.duplicate) {
        return known->status != Status::scheduled || !by_tssent_.at(job.message.tssent())->went_out ||
               !objection(job).empty();
    }
    return known->status >= Status::scheduled;
}

}  // namespace groundpipe::pass
