#pragma once

#include <optional>

#include "base/error.hpp"
#include "base/time.hpp"
#include "cli/inputs.hpp"

namespace groundpipe::cli {

struct FilesArguments {
    Paths files;
    std::string dir;
    std::string name;
    bool request = false;
    bool blob = false;
    /// How long to wait for a folder that is in use; without it, for as long as it takes.
    std::optional<Millis> wait_lock;
    /// Implies `blob`, which alone means version 2.
    std::optional<unsigned> blob_version;
    /// Empty for none.
    std::string journal;
};

Exit run_files(const FilesArguments& arguments);

}  // namespace groundpipe::cli
