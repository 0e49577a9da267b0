// One plan's turn in a pass: it is built if it has not begun, and sent from where the journal left it.
#pragma once

#include "pass/auto/ground.hpp"
#include "pass/folder/plan_history.hpp"

namespace groundpipe::pass {

class PlanRun {
public:
    /// A new folder gets an id with that prefix. Throws Error if the journal does not know an old one.
    PlanRun(Ground& ground, const std::string& dir, const std::string& id_prefix, bool simulated);

    [[nodiscard]] const std::string& id() const { return folder_.state.id; }
    /// Whether a command of it has gone out. From then on it must stay as it was built.
    [[nodiscard]] bool has_begun() const { return history_.any_command_went(); }

    /// Builds it unless it has begun, and gives the warnings of that. Throws Error.
    std::vector<std::string> prepare(const std::string& plan, Millis aos);
    [[nodiscard]] const BuiltPlan& built() const { return built_; }

    /// Sets the commands and the state of `fate`, also when it throws Error. Commands before `began` are an earlier
    /// pass's.
    Ending send(PassLink& link, SendOptions options, const std::function<bool()>& should_end, Millis began,
                PlanFate& fate);
    /// Sets them from the journal alone, for a run that crashed.
    void recall(Millis began, PlanFate& fate);

private:
    Ground& ground_;
    bool simulated_;
    PassFolder folder_;
    PlanHistory history_;
    BuiltPlan built_;
};

}  // namespace groundpipe::pass
