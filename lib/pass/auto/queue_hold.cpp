#include "pass/auto/queue_hold.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "pass/folder/plan_history.hpp"
#include "pass/send/report.hpp"

namespace groundpipe::pass {

Finding describe_hold(const OpsFolder& ops) {
    const std::string text = read_if_there(hold_marker(ops));
    std::string_view lines = text;
    return {Exit::refused, fmt::format("the queue is held, for this: {}", take_until(lines, '\n')),
            fmt::format("To go on past it, run groundpipe-auto --release --dir {} (or delete its file failed). To "
                        "drop the rest of its plan, take that out of the queue first.",
                        ops.dir())};
}

QueueHold::QueueHold(const OpsFolder& ops, Ground& ground)
    : ops_(ops),
      ground_(ground),
      options_(ground.send_options()),
      ledger_(ops.simulated()),
      reader_(ground.journal(), ledger_) {}

const Ledger& QueueHold::ledger() {
    if (!reader_.catch_up([](const std::string&) {}) || options_.stop_on == StopOn::never) {
        return ledger_;
    }
    failures_.clear();
    for (const Entry& entry : ledger_.entries()) {
        const bool is_failure = entry.attempts > 0 && entry.blocks_plan() && entry.simulated == ops_.simulated();
        if (is_failure && entry.first_run->plan.starts_with(ops_.queue_prefix()) && !is_harmless(entry)) {
            failures_.push_back(&entry);
        }
    }
    return ledger_;
}

void QueueHold::record(Event::Kind kind, const Entry& entry) {
    const Event event{
        .kind = kind, .time = ground_.now(), .run = options_.run, .id = entry.id, .simulated = ops_.simulated()};
    Journal(ground_.journal()).append({&event, 1});
}

bool QueueHold::update() {
    static_cast<void>(ledger());
    const bool has_marker = path_exists(hold_marker(ops_));
    std::vector<const Entry*> holding;
    for (const Entry* failure : failures_) {
        if (failure->held && !has_marker) {
            record(Event::Kind::release, *failure);
        } else {
            holding.push_back(failure);
        }
    }
    if (std::ranges::all_of(holding, &Entry::held)) {
        return has_marker;
    }
    std::string text;
    for (const Entry* failure : holding) {
        text += describe_entry(*failure) + "\n";
    }
    replace_private(hold_marker(ops_), text + "Delete this file to let the queue go on.\n");
    for (const Entry* failure : holding) {
        record(Event::Kind::hold, *failure);
    }
    return true;
}

bool QueueHold::other_plan_has_failed(const std::string& plan_id) {
    static_cast<void>(ledger());
    return std::ranges::any_of(failures_,
                               [&](const Entry* failure) { return failure->first_run->plan != plan_id; });
}

}  // namespace groundpipe::pass
