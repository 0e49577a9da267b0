// What tlm-files prints: the state of each download, or the plan that fetches what is missing.
#pragma once

#include "base/json_writer.hpp"
#include "pass/files/store.hpp"

namespace groundpipe::pass {

/// The downloads that are still wanted: not whole or since changed aboard, and not replaced by another of the
/// same name. It rests on what apply_claims() last worked out.
[[nodiscard]] bool is_wanted(const Store& store, const Download& download);

void write_download(JsonWriter& json, const Store& store, const Download& download);

/// Plan lines for tc-build. Throws InputError if the file has no name that a command can carry.
[[nodiscard]] std::vector<std::string> request_plan(const Download& download, bool blob);
/// The same, through that version of the download blob, or through the built-in command if none is given.
[[nodiscard]] std::vector<std::string> request_plan_through(const Download& download, std::optional<unsigned> blob);

}  // namespace groundpipe::pass
