// What tlm-files prints: the state of each download, or the plan that fetches what is missing.
#pragma once

#include "base/json_writer.hpp"
#include "pass/files/store.hpp"

namespace groundpipe::pass {

/// The downloads that are still wanted: not whole, and not replaced by a later one of the same name.
[[nodiscard]] bool is_wanted(const Store& store, const Download& download);

void write_download(JsonWriter& json, const Store& store, const Download& download);

/// Plan lines for tc-build. Throws InputError if the file has no name that a command can carry.
[[nodiscard]] std::vector<std::string> request_plan(const Download& download, bool blob);

}  // namespace groundpipe::pass
