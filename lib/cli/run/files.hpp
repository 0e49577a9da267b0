#pragma once

#include "base/error.hpp"
#include "cli/inputs.hpp"

namespace groundpipe::cli {

struct FilesArguments {
    Paths files;
    std::string dir;
    std::string name;
    bool request = false;
    bool blob = false;
};

Exit run_files(const FilesArguments& arguments);

}  // namespace groundpipe::cli
