// A failed command holds its plan until the operator deletes the folder's marker. The journal knows of the failure,
// and of whether the marker was ever there to delete, so a crash at any point leaves the plan held.
#pragma once

#include "pass/folder/plan_history.hpp"
#include "pass/folder/workplace.hpp"

namespace groundpipe::pass {

class Hold {
public:
    Hold(PlanHistory& history, const Workplace& workplace, std::string run)
        : history_(history), workplace_(workplace), run_(std::move(run)) {}

    /// Takes note of a deleted marker, or deletes it on `release`. Returns whether the plan is held.
    [[nodiscard]] bool check(bool release);
    /// Version 1 wrote the marker exactly when its summary gave the status 1.
    void adopt_version_1_marker();
    /// Writes the marker if there is a failure that it does not yet stand for.
    void mark_failures();

private:
    PlanHistory& history_;
    const Workplace& workplace_;
    std::string run_;
};

}  // namespace groundpipe::pass
