// A failed command of any queued plan, even one that is done, holds the whole queue until the operator deletes the
// marker. As for a single plan, the journal knows of the failure and of whether the marker was ever there to
// delete.
#pragma once

#include "pass/auto/ground.hpp"
#include "pass/auto/ops_folder.hpp"
#include "pass/send/journal.hpp"

namespace groundpipe::pass {

[[nodiscard]] inline std::string hold_marker(const OpsFolder& ops) { return ops.path("failed"); }

/// For a queue whose marker is there.
[[nodiscard]] Finding describe_hold(const OpsFolder& ops);

class QueueHold {
public:
    /// The folder has been claimed.
    QueueHold(const OpsFolder& ops, Ground& ground);

    /// The journal as it now is. Throws Error.
    [[nodiscard]] const Ledger& ledger();

    /// Takes note of a deleted marker, or writes one. Returns whether the queue is held.
    [[nodiscard]] bool update();
    /// Whether a plan other than this one has a failure that is not released.
    [[nodiscard]] bool other_plan_has_failed(const std::string& plan_id);

private:
    void record(Event::Kind kind, const Entry& entry);

    const OpsFolder& ops_;
    Ground& ground_;
    SendOptions options_;
    Ledger ledger_;
    JournalReader reader_;
    std::vector<const Entry*> failures_;
};

}  // namespace groundpipe::pass
