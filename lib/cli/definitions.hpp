#pragma once

#include "cli/settings.hpp"
#include "missions/missions.hpp"

namespace groundpipe::cli {

/// The built-in mission that the user named, or whose code the named file uses. Throws UsageError for an unknown
/// one.
[[nodiscard]] std::optional<Mission> named_mission(const Settings& settings);

/// The named mission, or cts1; throws UsageError unless it is one of CTS-SAT-1's.
[[nodiscard]] Mission cts1_mission(const Settings& settings);

/// GROUNDPIPE_RUBY_TIMEOUT, or the default.
[[nodiscard]] Millis ruby_timeout();
/// GROUNDPIPE_PYTHON_TIMEOUT, or the same as Ruby's.
[[nodiscard]] Millis python_timeout();

/// Adds each --dict, after whatever is built in, so that it can override.
void add_user_definitions(const Settings& settings, dictionary::Dictionary& dictionary);

/// Warns of each file that was left out.
void warn_of_failures(const dictionary::Dictionary& dictionary);

}  // namespace groundpipe::cli
