#include "pass/auto/new_plan.hpp"

#include <map>

#include "base/text.hpp"
#include "pass/folder/plan_history.hpp"
#include "pass/send/report.hpp"

namespace groundpipe::pass {
namespace {

struct Counts {
    std::size_t in_new = 0;
    std::size_t in_old = 0;
    std::size_t may_have_run = 0;
};

// By their text without tags, since a new build changes those.
using Commands = std::map<std::string, Counts>;

void count(const BuiltPlan& plan, std::size_t Counts::* column, Commands& commands) {
    for (const Message& message : plan.messages) {
        if (!is_guard(message)) {
            ++(commands[short_command(message.label)].*column);
        }
    }
}

// Gives one that would run again, or "".
std::string repeat_among(const Commands& commands) {
    std::size_t in_new = 0;
    std::size_t in_old = 0;
    std::size_t in_both = 0;
    std::string repeat;
    for (const auto& [text, counts] : commands) {
        in_new += counts.in_new;
        in_old += counts.in_old;
        in_both += std::min(counts.in_new, counts.in_old);
        if (counts.may_have_run > 0 && counts.in_new + counts.may_have_run > counts.in_old && repeat.empty()) {
            repeat = text;
        }
    }
    return 2 * in_both >= std::max(in_new, in_old) ? repeat : "";
}

}  // namespace

void check_new_plan(const OpsFolder& ops, Ground& ground, const BuiltPlan& plan) {
    if (!plan.has_commands()) {
        throw InputError("it holds no command");
    }
    for (const std::string& dir : Queue(ops).withdrawn_folders()) {
        const PassFolder folder(dir);
        if (folder.state.recipe.mission != ground.mission() || !folder.is_built()) {
            continue;
        }
        Commands commands;
        count(plan, &Counts::in_new, commands);
        count(ground.load(folder), &Counts::in_old, commands);
        const PlanHistory history(ground.journal(), folder.state.id, ops.simulated());
        for (const Entry* entry : history.entries()) {
            // One that failed, or that nothing shows to have arrived, is what an operator would send again.
            if (!is_harmless(*entry) && entry->status > Status::unconfirmed && entry->status != Status::failed) {
                ++commands[short_command(entry->command)].may_have_run;
            }
        }
        if (const std::string repeat = repeat_among(commands); !repeat.empty()) {
            throw InputError(
                "it is much like {}, which was taken out unfinished, and would run {} again; leave out what has "
                "run, or if it is meant to run again, delete {}",
                last_name(dir), quote(repeat), dir);
        }
    }
}

}  // namespace groundpipe::pass
