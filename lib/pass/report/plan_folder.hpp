// The record of a pass, from a folder of groundpipe-auto or of groundpipe-pass.
#pragma once

#include "pass/report/pass_record.hpp"

namespace groundpipe::pass {

/// Throws UsageError if it is neither.
[[nodiscard]] PassRecord read_pass_folder(const std::string& dir);

/// Adds what groundpipe-pass's summary.txt says. With no plan in the record, as in a folder that an earlier release
/// left, the commands come from there too.
void add_summary(std::string_view summary, PassRecord& record);

}  // namespace groundpipe::pass
