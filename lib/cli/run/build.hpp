#pragma once

#include "cli/settings.hpp"
#include "pass/plan/composer.hpp"

namespace groundpipe::cli {

struct BuildArguments {
    std::vector<std::string> words;
    std::optional<std::string> plan;
    std::optional<std::string> upload;
    std::optional<std::string> to;
    std::optional<std::string> describe;
    bool list = false;
    bool guard = false;
    bool sign = true;
    pass::ComposerOptions composer;
    std::vector<std::string> allowed;
};

Exit run_build(BuildArguments arguments, const Settings& settings);

}  // namespace groundpipe::cli
