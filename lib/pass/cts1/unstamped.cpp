#include "pass/cts1/unstamped.hpp"

namespace groundpipe::pass {

void Unstamped::sent(const Job& job, Millis now) {
    any_sent_ = true;
    if (job.id.starts_with(probe_id_prefix)) {
        probe_id_ = job.id;
    } else if (!job.traits.is_guard && job.message.command) {
        commands_.push_back({job.id, std::max(now, job.traits.run_at)});
    }
}

std::vector<Proof> Unstamped::take(unsigned code, std::string_view text, Millis now) const {
    std::vector<Proof> suspicions;
    for (const Due& command : commands_) {
        if (std::abs(now - command.time) < recent) {
            suspicions.push_back({.kind = Proof::Kind::suspicion, .id = command.id});
        }
    }
    if (suspicions.empty() && !probe_id_.empty() && code == 0) {
        return {{.kind = Proof::Kind::answer, .id = probe_id_, .text = std::string(text)}};
    }
    return code != 0 ? suspicions : std::vector<Proof>{};
}

}  // namespace groundpipe::pass
