// Diagnostics, on stderr as "tool: message". Control characters in a message are made visible.
#pragma once

#include <functional>
#include <string>

namespace groundpipe::cli {

enum class Verbosity { quiet, normal, verbose };

void start_log(const std::string& tool);
[[nodiscard]] std::string tool_name();
void set_verbosity(Verbosity verbosity);

void error(const std::string& message);
/// Silenced by -q.
void warn(const std::string& message);
/// From now on warnings go to `taker`, and not to stderr; an empty one undoes that.
void divert_warnings(std::function<void(const std::string&)> taker);
/// A report that the user asked for, or needs; silenced by -q.
void inform(const std::string& message);
/// Shown with -v.
void trace(const std::string& message);

/// Whether stderr is a terminal and -q was not given.
[[nodiscard]] bool shows_progress();
/// Rewrites the status line of a terminal; "" takes it away.
void progress(const std::string& status);

}  // namespace groundpipe::cli
