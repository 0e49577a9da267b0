// The options of tc-send, which groundpipe-pass reads too.
#pragma once

#include "base/file.hpp"
#include "cli/run/send.hpp"
#include "cli/tool.hpp"

namespace groundpipe::cli {

void declare_send_options(Tool& tool, SendArguments& arguments);

/// The sender's options, with what follows from the settings and the other arguments. Throws UsageError.
[[nodiscard]] pass::SendOptions complete_send_options(const SendArguments& arguments, const Settings& settings);

[[nodiscard]] std::string journal_path(const SendArguments& arguments, const Settings& settings);

/// Reads messages to the end of a file.
void read_messages(const File& input, bool raw, const std::function<void(pass::Message)>& handler);

}  // namespace groundpipe::cli
