// Hazards, refusals and warnings that depend on a command's arguments.
#pragma once

#include "dictionary/builder.hpp"
#include "dictionary/evaluation.hpp"

namespace groundpipe::dictionary {

/// Returns the refusals, each with its reason, and adds the rest to `remarks`. `arguments` has one for each item.
/// Throws UsageError, with the file and line, if a rule is faulty.
[[nodiscard]] std::vector<std::string> apply_rules(const Packet& command,
                                                   const std::vector<RuleArgument>& arguments, bool range_check,
                                                   Remarks& remarks);

/// Such as "HAZARDOUS if size > 7000: why". Throws as apply_rules does.
[[nodiscard]] std::string describe_rule(const Packet& command, const Rule& rule);

}  // namespace groundpipe::dictionary
