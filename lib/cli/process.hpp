// Another of the tools, run as a child that can neither hang its parent nor outlive it.
#pragma once

#include <functional>
#include <vector>

#include "base/error.hpp"
#include "base/file.hpp"

namespace groundpipe::cli {

struct Invocation {
    /// The tool's name, which is looked for beside this program, and its arguments.
    std::vector<std::string> words;
    /// Null for this program's own. Standard input is always empty.
    const File* out = nullptr;
    const File* err = nullptr;
    /// A descriptor, such as a lock, that the child holds for as long as it lives.
    const File* keep = nullptr;
    /// The wall time at which it is told to stop, and how soon after a stop signal.
    Millis deadline = wall_clock() + 600'000;
    Millis grace = 0;
    /// Called a few times a second meanwhile.
    std::function<void()> tick;
};

struct Outcome {
    Exit code = Exit::done;
    /// Set if it did not end by itself.
    std::optional<std::string> fault;
};

/// One that does not obey SIGTERM within a few seconds is killed. Throws IoError if it cannot be started.
[[nodiscard]] Outcome run_tool(const Invocation& invocation);

}  // namespace groundpipe::cli
