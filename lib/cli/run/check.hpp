#pragma once

#include "base/error.hpp"
#include "cli/inputs.hpp"
#include "cli/settings.hpp"

namespace groundpipe::cli {

struct CheckArguments {
    Paths files;
    bool text = false;
    bool strict = false;
    std::optional<std::uint64_t> at;
    std::vector<std::string> allowed;
};

Exit run_check(const CheckArguments& arguments, const Settings& settings);

}  // namespace groundpipe::cli
