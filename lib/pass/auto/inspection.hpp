// Looks over the plans between passes, so that a fault is heard of while it can still be mended. It changes nothing
// that a flight uses, and so may run during one.
#pragma once

#include "pass/auto/ground.hpp"
#include "pass/auto/notices.hpp"
#include "pass/auto/queue.hpp"

namespace groundpipe::pass {

inline constexpr std::string_view every_pass_name = "every-pass.plan";
inline constexpr std::string_view notices_name = "notices.json";

/// Gives what is wrong now. What it knows to be unchanged, it keeps in `notices`. `aos` is that of the next pass.
[[nodiscard]] std::vector<Notice> inspect(const OpsFolder& ops, Ground& ground, Notices& notices, Millis aos);

/// What the last inspection made of the plan as it now is: its fault, "" if it had none, or nothing.
[[nodiscard]] std::optional<std::string> known_fault(const Notices& notices, const std::string& path);

}  // namespace groundpipe::pass
