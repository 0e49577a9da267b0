// Things that are well formed, or nearly, but cannot be what the operator meant. Each gives its message.
#pragma once

#include "base/time.hpp"

namespace groundpipe::pass {

/// A tsexec or tssent more than 100 years after `now`.
[[nodiscard]] std::optional<std::string> distant_time(std::string_view tag, std::uint64_t time, Millis now);

/// A tsexec before 2000 that is too long to be a small count, such as 20300101.
[[nodiscard]] std::optional<std::string> bygone_tsexec(std::uint64_t time);

/// A line that simple_sat_ops acts on itself, and never sends.
[[nodiscard]] std::optional<std::string> ground_directive(std::string_view line);

}  // namespace groundpipe::pass
