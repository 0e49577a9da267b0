// How a run went, with every message accounted for.
#pragma once

#include "base/error.hpp"
#include "pass/send/sender.hpp"

namespace groundpipe::pass {

struct Summary {
    explicit Summary(const Sender& sender);

    Exit code = Exit::done;
    /// "2 of 5 messages went out: 1 ok, 1 unconfirmed, 3 not sent", after the reason for an early end.
    std::string headline;
    /// Each message that failed, is unconfirmed, or was left, with its line.
    std::vector<std::pair<std::size_t, std::string>> details;
    /// What the user should know although it is no failure, with its line, or 0 if it is about the whole run.
    std::vector<std::pair<std::size_t, std::string>> warnings;
};

/// "the satellite showed receipt of 3 of 4 scheduled commands", or "" if none was scheduled.
[[nodiscard]] std::string describe_receipts(const std::vector<const Entry*>& entries);

}  // namespace groundpipe::pass
