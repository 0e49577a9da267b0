#include "pass/auto/plan_run.hpp"

#include "pass/folder/bookmarks.hpp"
#include "pass/report/fates.hpp"

namespace groundpipe::pass {
namespace {

// The next plan's sender knows nothing of this one's pacing, so this one ends with a pause of at least a window.
constexpr Millis usual_gap = 400;

const std::string& named(PassFolder& folder, const std::string& prefix) {
    if (!path_exists(folder.path("state.json"))) {
        folder.state.id.insert(0, prefix);
    }
    return folder.state.id;
}

PlanFate::State state_after(Ending ending) {
    if (ending == Ending::failed_command || ending == Ending::held) {
        return PlanFate::State::failed;
    }
    return ending == Ending::none ? PlanFate::State::done : PlanFate::State::unfinished;
}

}  // namespace

PlanRun::PlanRun(Ground& ground, const std::string& dir, const std::string& id_prefix, bool simulated)
    : ground_(ground),
      simulated_(simulated),
      folder_(dir),
      history_(ground.journal(), named(folder_, id_prefix), simulated) {
    const Bookmark& last = simulated ? folder_.state.rehearsal : folder_.state.real;
    if (!last.run.empty() && !history_.has(last)) {
        throw UsageError(
            "the journal {} does not know its last run, so commands could run twice; put {} back as it was, or "
            "take the plan out and queue what is left under a new name",
            history_.journal(), last.journal);
    }
}

std::vector<std::string> PlanRun::prepare(const std::string& plan, Millis aos) {
    std::vector<std::string> warnings;
    if (!has_begun()) {
        warnings = ground_.build(plan, folder_, aos);
    } else if (folder_.state.recipe.mission != ground_.mission()) {
        throw UsageError(
            "it was begun under the mission {}; go on with that, or queue what is left under a new name",
            folder_.state.recipe.mission.empty() ? "cts1" : folder_.state.recipe.mission);
    }
    folder_.check_seal(folder_.path("plan"));
    built_ = ground_.load(folder_);
    return warnings;
}

Ending PlanRun::send(PassLink& link, SendOptions options, const std::function<bool()>& should_end, Millis began,
                     PlanFate& fate) {
    options.plan = id();
    options.listen = options.gap.value_or(usual_gap);
    options.ends_on_answer = true;
    leave_bookmark(folder_, history_, options.run + ".begin");

    Ledger ledger(simulated_);
    JournalReader reader(ground_.journal(), ledger);
    reader.catch_up([](const std::string&) {});
    Journal journal(ground_.journal());
    Sender sender(options, ledger, [&](const Event& event) { journal.append({&event, 1}); }, ground_.now());
    if (built_.probe) {
        sender.set_probe(*built_.probe);
    }
    for (const Message& message : built_.messages) {
        sender.add(message);
    }
    const auto follows_journal = [&] {
        if (reader.catch_up([](const std::string&) {}, options.run)) {
            sender.ledger_changed();
        }
        return should_end();
    };
    try {
        link.drive(sender, follows_journal);
        sender.close(ground_.now());
        leave_bookmark(folder_, history_, options.run + ".end");
    } catch (const Error&) {
        take_fates(sender, began, fate);
        fate.state = PlanFate::State::unfinished;
        throw;
    }
    take_fates(sender, began, fate);
    fate.state = state_after(sender.ending());
    return sender.ending();
}

void PlanRun::recall(Millis began, PlanFate& fate) {
    history_.set_messages(ground_.load(folder_).messages, ground_.send_options());
    take_fates(*history_.sender(), began, fate);
    fate.state = history_.unreleased_failures().empty() ? PlanFate::State::unfinished : PlanFate::State::failed;
}

}  // namespace groundpipe::pass
