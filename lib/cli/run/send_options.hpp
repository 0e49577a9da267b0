// The options of tc-send, which groundpipe-pass reads too.
#pragma once

#include "cli/run/send.hpp"
#include "cli/tool.hpp"

namespace groundpipe::cli {

void declare_send_options(Tool& tool, SendArguments& arguments);

/// Throws UsageError for options that do not go together.
void check_send_options(const SendArguments& arguments);

[[nodiscard]] std::string new_run_id();

[[nodiscard]] std::string journal_path(const SendArguments& arguments, const Settings& settings);

}  // namespace groundpipe::cli
