// The folder that groundpipe-auto works in. groundpipe-state(5) gives its layout.
#pragma once

#include <vector>

#include "base/file.hpp"
#include "pass/report/pass_record.hpp"

namespace groundpipe::pass {

/// A rehearsal uses the folder itself until the first real pass. Later ones work in rehearsal/, and only read the
/// queue.
class OpsFolder {
public:
    enum class Use { none, rehearsed, real };

    /// What has been flown from it. Throws UsageError if that cannot be read.
    [[nodiscard]] static Use use_of(const std::string& dir);

    OpsFolder(std::string dir, bool simulated);

    [[nodiscard]] bool simulated() const { return simulated_; }
    /// Whether the queue is not this run's to change.
    [[nodiscard]] bool is_guest() const { return root_ != dir_; }
    /// Whether what a rehearsal left must be cleared away before anything else.
    [[nodiscard]] bool holds_rehearsal() const { return !simulated_ && use_of(dir_) == Use::rehearsed; }

    [[nodiscard]] const std::string& dir() const { return dir_; }
    /// Of what the operator puts there, and of what is made.
    [[nodiscard]] std::string input(std::string_view name) const { return fmt::format("{}/{}", dir_, name); }
    [[nodiscard]] std::string path(std::string_view name) const { return fmt::format("{}/{}", root_, name); }

    void create() const;
    /// Nothing if another run has it.
    [[nodiscard]] std::optional<File> try_lock(std::string_view name) const;

    /// Marks it as used on this link, and learns its id. The caller holds the flight's lock.
    void claim();
    /// After a claim: how the journal's names for its plans begin. Those of the queue begin with more.
    [[nodiscard]] std::string plan_prefix() const { return "auto." + id_ + "."; }
    [[nodiscard]] std::string queue_prefix() const { return plan_prefix() + "queue."; }
    /// Moves all that was made to rehearsal/, and claims the folder.
    void set_rehearsal_aside();

    /// The folders of passes, the oldest first.
    [[nodiscard]] std::vector<std::string> passes() const;
    /// Fresh elements move a pass a little, so it is known by overlap.
    [[nodiscard]] std::optional<std::string> find_pass(const orbit::Pass& pass) const;
    /// It is unfinished until finish_pass().
    [[nodiscard]] std::string begin_pass(const PassRecord& record) const;

private:
    void save_state() const;

    std::string dir_;
    bool simulated_;
    std::string root_;
    std::string id_;
};

[[nodiscard]] bool is_unfinished(const std::string& pass_dir);
void finish_pass(const std::string& pass_dir);
/// To the second, from the name of one of OpsFolder::passes().
[[nodiscard]] Millis aos_of(const std::string& pass_dir);

/// The names in a folder, in order; none if it is absent.
[[nodiscard]] std::vector<std::string> names_in(const std::string& dir);
/// What follows the last slash.
[[nodiscard]] std::string last_name(const std::string& path);
void remove_tree(const std::string& path);

}  // namespace groundpipe::pass
