#include "pass/send/job_list.hpp"

#include <algorithm>

#include "base/digest.hpp"
#include "base/error.hpp"
#include "base/hex.hpp"
#include "base/text.hpp"

namespace groundpipe::pass {
namespace {

constexpr std::size_t id_digits = 24;

std::string digest_of(std::string_view first, std::string_view second = "") {
    return to_hex(sha256(as_bytes(first), as_bytes(second))).substr(0, id_digits);
}

std::string stem_of(const std::string& id) { return id.substr(0, id.find('-')); }

}  // namespace

// A stamp makes a command the same one wherever it stands. Any other message is known by its place in its plan.
Job JobList::make(Message message, const Traits& traits) const {
    Job job{.message = std::move(message), .traits = traits, .index = jobs_.size()};
    if (traits.stamp != 0) {
        job.id = digest_of(job.message.name_in_plan());
        job.duplicate = by_id_.contains(job.id);
    } else {
        job.id = digest_of(chain_, job.message.name_in_plan()) + "-" + options_.run;
    }
    return job;
}

void JobList::add(Job job) {
    Job& added = jobs_.emplace_back(std::move(job));
    chain_ = digest_of(chain_, added.message.name_in_plan());
    by_id_.try_emplace(added.id, &added);
    if (options_.resume) {
        stems_.insert(stem_of(added.id));
    }
}

void JobList::close(Millis now) {
    closed_ = true;
    if (!options_.resume) {
        return;
    }
    match_unstamped();
    if (options_.window == 1) {
        mark_overtaken(now);
    }
}

Job* JobList::find(const std::string& id) const {
    const auto found = by_id_.find(id);
    return found != by_id_.end() ? found->second : nullptr;
}

std::string JobList::name() const {
    if (!options_.plan.empty()) {
        return options_.plan;
    }
    return closed_ ? chain_ : "";
}

bool JobList::owns(const Run& run) const {
    if (!run.plan.empty() && run.plan == name()) {
        return true;
    }
    const auto [known, fresh] = owned_.try_emplace(&run);
    if (fresh) {
        const auto is_ours = [&](const Entry* entry) { return stems_.contains(stem_of(entry->id)); };
        const auto is_our_command = [&](const Entry* entry) { return entry->tssent != 0 && is_ours(entry); };
        // A file that was edited after it was built still shares commands with what it was. A run that never learnt
        // its plan's name is taken for ours unless it sent something else, so that nothing runs twice.
        const bool shares_command = std::any_of(run.sent.begin(), run.sent.end(), is_our_command);
        const bool could_be_ours = run.plan.empty() && std::all_of(run.sent.begin(), run.sent.end(), is_ours);
        known->second = shares_command || could_be_ours;
    }
    return known->second;
}

std::vector<const Entry*> JobList::unreleased_failures() const {
    std::vector<const Entry*> failures;
    for (const Entry& entry : ledger_.entries()) {
        const bool counts =
            entry.blocks_plan() && ledger_.find(entry.id) == &entry && !entry.id.starts_with(probe_id_prefix);
        if (counts && (find(entry.id) != nullptr || owns(*entry.first_run))) {
            failures.push_back(&entry);
        }
    }
    return failures;
}

void JobList::match_unstamped() {
    // The same bytes may be sent every day. What is resumed is the latest time that they were begun.
    std::size_t latest_beginning = 0;
    for (const auto& [id, run] : ledger_.runs()) {
        if (run.afresh && !run.sent.empty() && run.simulated == ledger_.simulated() && run.plan == name()) {
            latest_beginning = std::max(latest_beginning, run.ordinal);
        }
    }
    for (Job& job : jobs_) {
        // The guard may have lapsed unseen, so each run sends its own.
        if (job.traits.stamp != 0 || job.traits.is_guard) {
            continue;
        }
        const std::vector<const Entry*> alike = ledger_.find_all(stem_of(job.id));
        const auto ours = std::find_if(alike.rbegin(), alike.rend(), [&](const Entry* entry) {
            return entry->first_run->ordinal >= latest_beginning && owns(*entry->first_run);
        });
        if (ours != alike.rend()) {
            by_id_.erase(job.id);
            job.id = (*ours)->id;
            by_id_[job.id] = &job;
        } else if (!alike.empty() && !owns(*alike.back()->first_run)) {
            ++shared_;
        }
    }
    if (!options_.plan.empty()) {
        refuse_moved_messages(latest_beginning);
    }
}

// Under --plan-id an edited plan keeps its name, while each message after the edit has a new place.
void JobList::refuse_moved_messages(std::size_t first_run) const {
    std::unordered_set<std::string_view> sent_elsewhere;
    for (const Entry& entry : ledger_.entries()) {
        const bool is_of_plan = entry.first_run->plan == options_.plan && entry.first_run->ordinal >= first_run &&
                                entry.simulated == ledger_.simulated() && !entry.id.starts_with(probe_id_prefix);
        if (is_of_plan && entry.tssent == 0 && entry.attempts > 0 && find(entry.id) == nullptr) {
            sent_elsewhere.insert(entry.command);
        }
    }
    for (const Job& job : jobs_) {
        const bool is_harmless = job.traits.is_guard || job.traits.is_repeatable;
        if (!is_harmless && ledger_.find(job.id) == nullptr && sent_elsewhere.contains(job.message.label)) {
            throw InputError(
                "the plan {} has been edited since it sent {}, which could now run twice; resume it as it was, or "
                "give what is left another --plan-id",
                quote(options_.plan), job.message.label);
        }
    }
}

// Order holds across runs: nothing is sent again once a later command has arrived, or was in flight at a crash.
// The silent commands at the end of a run that ended in good order are taken for a link that had gone.
void JobList::mark_overtaken(Millis now) {
    bool later_may_have_run = false;
    for (auto job = jobs_.rbegin(); job != jobs_.rend(); ++job) {
        if (job->traits.run_at > now) {
            continue;
        }
        job->overtaken = later_may_have_run && !job->traits.is_guard;
        const Entry* entry = job->duplicate ? nullptr : ledger_.find(job->id);
        if (entry == nullptr || entry->status == Status::scheduled) {
            continue;
        }
        if (entry->status >= Status::received || !ledger_.ended(entry->last_run)) {
            later_may_have_run = true;
        }
    }
}

}  // namespace groundpipe::pass
