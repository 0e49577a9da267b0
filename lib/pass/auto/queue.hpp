// The plans in queue/, and what is kept of each. A plan has a folder in plans/open from when it first goes out, and
// in plans/flown once it is in done/.
#pragma once

#include <set>

#include "pass/auto/ops_folder.hpp"

namespace groundpipe::pass {

class Queue {
public:
    explicit Queue(const OpsFolder& ops) : ops_(ops) {}

    /// In the order in which they go: those that have begun, and then by name.
    [[nodiscard]] std::vector<std::string> names() const;
    /// What else is there.
    [[nodiscard]] std::vector<std::string> others() const;
    [[nodiscard]] std::string path_of(const std::string& name) const { return ops_.input("queue/" + name); }
    [[nodiscard]] std::string folder_of(const std::string& name) const { return ops_.path("plans/open/" + name); }

    /// The open folder of that name, or else that of the same plan before it was renamed.
    [[nodiscard]] std::optional<std::string> find_folder(const std::string& name) const;
    /// Why a plan that has such a folder cannot go on, or "".
    [[nodiscard]] std::string objection(const std::string& name, const std::string& folder) const;
    /// Where its folder is to be. One that is found under an earlier name is moved there.
    [[nodiscard]] std::string take_folder(const std::string& name) const;
    [[nodiscard]] std::vector<std::string> open_folders() const;
    /// Those of them whose plan is no longer in the queue, under any name.
    [[nodiscard]] std::vector<std::string> withdrawn_folders() const;
    [[nodiscard]] bool has_begun(const std::string& name) const;

    /// Notes in its folder which file it is going out from. Returns whether it was that one before.
    [[nodiscard]] bool note_source(const std::string& name) const;

    /// Takes it out of the queue, unless it has been changed since it was built. Returns whether it did.
    [[nodiscard]] bool finish(const std::string& name);
    /// Completes any finish() that a crash cut short.
    void tidy() const;

    /// Puts back into the queue the plans that a rehearsal finished, and gives their names.
    [[nodiscard]] std::vector<std::string> restore_rehearsed() const;

private:
    [[nodiscard]] bool is_plan(const std::string& name) const;
    [[nodiscard]] bool is_queued_by_name(const std::string& folder) const;
    void archive(const std::string& name) const;

    const OpsFolder& ops_;
    /// Finished, by a run that may not move them.
    std::set<std::string> passed_;
};

}  // namespace groundpipe::pass
