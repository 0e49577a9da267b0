// The report: one HTML page that needs no other file, no network and no script.
#pragma once

#include "pass/report/assessment.hpp"

namespace groundpipe::pass {

[[nodiscard]] std::string report_page(const PassRecord& record, const Digest& digest,
                                      const std::vector<FileFate>& files);

/// The section on the commands, for report_page.
[[nodiscard]] std::string commands_section(const PassRecord& record, const Digest& digest);

}  // namespace groundpipe::pass
