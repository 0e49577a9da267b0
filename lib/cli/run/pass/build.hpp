// Builds a pass folder's plan with tc-build, tc-check and tc-frame.
#pragma once

#include "cli/run/pass/request.hpp"
#include "pass/folder/pass_folder.hpp"

namespace groundpipe::cli {

/// What a build would now depend on. A mission that is not named is the one that the folder was built for.
[[nodiscard]] pass::Recipe recipe_of(const PassRequest& request, const pass::PassFolder& folder);

/// The options that differ from those that the folder was built with, and that matter to its plan.
[[nodiscard]] std::vector<std::string> changed_options(const pass::Recipe& recipe, const pass::PassFolder& folder);

/// Gives each command a new tssent, so nothing of an earlier build may have gone out. What the tools say goes to
/// `log`, or else to stderr. Throws Error.
void build_plan(const PassRequest& request, pass::PassFolder& folder, const File* log = nullptr);

/// tc-check's warnings, each after its command.
[[nodiscard]] std::vector<std::string> plan_warnings(const pass::PassFolder& folder);

}  // namespace groundpipe::cli
