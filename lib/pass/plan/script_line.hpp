// Commands as COSMOS scripts spell them:  cmd("TARGET COMMAND with NAME VALUE, ...")
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace groundpipe::pass {

/// The text in the quotes, or nothing if the line is not cmd, or one of its variants, with a string.
/// Throws InputError for a call whose meaning only a running script would know.
[[nodiscard]] std::optional<std::string> script_command(std::string_view line);

/// Whether the line calls one of the functions that COSMOS scripts are made of, such as wait or check.
[[nodiscard]] bool is_script_call(std::string_view line);

}  // namespace groundpipe::pass
