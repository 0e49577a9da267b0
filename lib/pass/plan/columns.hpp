// What the headings of a CSV plan mean.
#pragma once

#include <span>

#include "pass/plan/plan.hpp"

namespace groundpipe::pass {

namespace column {
enum Kind : std::size_t {
    command,
    tsexec,
    tsexec_date,
    tsexec_time,
    tssent,
    response_file,
    mode,
    tsexec_start,
    tsexec_end,
    interval,
    repeat,
    random,
    // A header may have several of each of the rest.
    comment,
    /// Asks for copies or steps, which only a planning sheet can give.
    multiplier,
    unnamed,
    unknown,
    count
};
}  // namespace column

/// The kind of each column. Only the header of a planning sheet has a `mode`.
[[nodiscard]] std::vector<std::size_t> read_columns(std::span<const std::string> headings, std::size_t line,
                                                    const PlanListener& listener);

}  // namespace groundpipe::pass
