#include "pass/folder/plan_history.hpp"

#include <algorithm>

#include "cts1/parse.hpp"

namespace groundpipe::pass {
namespace {

constexpr std::string_view own_run = "history";
// Version 1 started its sender as soon as it had built.
constexpr Millis version_1_start_delay = 2000;

}  // namespace

bool is_harmless(const Entry& entry) {
    const Message message{.command = cts1::parse(entry.command, cts1::Dialect::specification).command};
    return entry.id.starts_with(probe_id_prefix) || is_guard(message);
}

PlanHistory::PlanHistory(std::string journal, std::string plan_id, bool simulated)
    : journal_(std::move(journal)), plan_id_(std::move(plan_id)), ledger_(simulated) {
    catch_up();
}

void PlanHistory::set_messages(std::vector<Message> messages, const SendOptions& mission) {
    const SendOptions options{.run = std::string(own_run),
                              .await = true,
                              .resume = true,
                              .plan = plan_id_,
                              .failure_needs_release = true,
                              .open_downlink = mission.open_downlink,
                              .confirm = mission.confirm};
    sender_.emplace(options, ledger_, [](const Event&) {}, wall_clock());
    for (Message& message : messages) {
        sender_->add(std::move(message));
    }
    sender_->end_of_input();
}

// tc-send reports the torn lines.
bool PlanHistory::catch_up() {
    const bool changed = reader_.catch_up([](const std::string&) {});
    if (changed && sender_) {
        sender_->ledger_changed();
    }
    return changed;
}

bool PlanHistory::knows_version_1_run(Millis built_at) const {
    const auto is_ours = [&](const auto& named) {
        const Run& run = named.second;
        const bool started_then = run.started >= built_at && run.started - built_at <= version_1_start_delay;
        return started_then && run.plan.empty() && run.mission.empty() && sender_ && sender_->owns(run);
    };
    const std::vector<const Entry*> known = entries();
    return std::any_of(known.begin(), known.end(), [](const Entry* entry) { return entry->tssent != 0; }) ||
           std::any_of(ledger_.runs().begin(), ledger_.runs().end(), is_ours);
}

std::vector<const Entry*> PlanHistory::entries() const {
    std::unordered_set<const Entry*> matched;
    if (sender_) {
        for (const Job& job : sender_->jobs()) {
            matched.insert(sender_->entry(job));
        }
    }
    std::vector<const Entry*> entries;
    for (const Entry& entry : ledger_.entries()) {
        const bool is_named = entry.first_run->plan == plan_id_ && entry.simulated == ledger_.simulated();
        if (entry.attempts > 0 && (is_named || matched.contains(&entry))) {
            entries.push_back(&entry);
        }
    }
    return entries;
}

bool PlanHistory::any_command_went() const {
    const std::vector<const Entry*> all = entries();
    return std::any_of(all.begin(), all.end(), [](const Entry* entry) { return !is_harmless(*entry); });
}

std::vector<const Entry*> PlanHistory::unreleased_failures() const {
    std::vector<const Entry*> failures = entries();
    std::erase_if(failures, [](const Entry* entry) { return !entry->blocks_plan() || is_harmless(*entry); });
    return failures;
}

void PlanHistory::record(Event::Kind kind, const std::string& run, const std::string& id) {
    const Event event{.kind = kind,
                      .time = wall_clock(),
                      .run = run,
                      .id = id,
                      .plan = plan_id_,
                      .simulated = ledger_.simulated()};
    Journal(journal_).append({&event, 1});
    catch_up();
}

}  // namespace groundpipe::pass
