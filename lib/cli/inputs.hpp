// The files that a tool is given, or standard input if none.
#pragma once

#include <vector>

#include "base/file.hpp"
#include "base/json_reader.hpp"
#include "base/lines.hpp"

namespace groundpipe::cli {

using Paths = std::vector<std::string>;

[[nodiscard]] inline Paths or_standard_input(const Paths& paths) { return paths.empty() ? Paths{"-"} : paths; }

/// Passes on each line that is not blank or a comment, without its comment. `on_dry` is as for pump().
/// An InputError from the handler, or a line that is too long, ends the reading and gains the file and line.
void read_lines(const File& file, const LineSplitter::Handler& handler, const std::function<void()>& on_dry,
                Millis patience = 0);

/// Passes on each of tlm-decode's records. A line that is none, or for which the handler throws InputError,
/// is reported and passed over. Returns how many were.
std::size_t read_records(const Paths& paths, const std::function<void(const JsonValue&)>& handler,
                         const std::function<void()>& on_dry, Millis patience);

}  // namespace groundpipe::cli
