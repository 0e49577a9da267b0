#pragma once

#include "base/error.hpp"
#include "cli/inputs.hpp"
#include "cli/settings.hpp"
#include "pass/send/report.hpp"

namespace groundpipe::cli {

struct JournalArguments {
    Paths files;
    std::optional<std::string> journal;
    bool text = false;
    bool update = false;
    std::optional<std::uint64_t> since;
    std::vector<pass::Status> statuses;
    pass::Updater::Source source = pass::Updater::Source::unknown;
};

Exit run_journal(const JournalArguments& arguments, const Settings& settings);

}  // namespace groundpipe::cli
