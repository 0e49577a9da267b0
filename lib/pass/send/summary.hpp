#pragma once

#include "base/error.hpp"
#include "pass/send/sender.hpp"

namespace groundpipe::pass {

/// How a run went, with every message accounted for.
struct Summary {
    explicit Summary(const Sender& sender);

    Exit code = Exit::done;
    /// "2 of 5 messages went out: 1 ok, 1 unconfirmed, 3 not sent", after the reason for an early end.
    std::string headline;
    /// Each message that failed, is unconfirmed, or was left, with its line.
    std::vector<std::pair<std::size_t, std::string>> details;
};

}  // namespace groundpipe::pass
