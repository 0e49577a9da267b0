// What follows a pass, or the crash of one: the journal, the files, the verdict and the page.
#pragma once

#include "pass/auto/queue_hold.hpp"

namespace groundpipe::pass {

struct Conclusion {
    /// What cron is to hear.
    std::vector<Finding> news;
    /// Whether the journal has all that was heard, and the record is on disk. If not, it must be done again.
    bool is_sound = true;
};

/// No step's failure keeps the others from running. `record.is_final` says whether the pass is over.
[[nodiscard]] Conclusion conclude_pass(const OpsFolder& ops, Ground& ground, const std::string& dir,
                                       PassRecord& record);

/// "FRONTIERSAT (69015), pass of 2030-01-01 03:12:00 UTC"
[[nodiscard]] std::string name_of_pass(const PassRecord& record);

}  // namespace groundpipe::pass
