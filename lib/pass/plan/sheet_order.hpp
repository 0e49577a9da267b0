// Turns the rows of a planning sheet into lines: their copies and steps, their tssents, and their order.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/time.hpp"

namespace groundpipe::pass {

/// When the command of one row is sent and run. A time of 0 is none.
struct RowTiming {
    Millis tssent = 0;
    Millis tsexec = 0;
    /// The lines that go in order of tssent: copies, or the steps of an interval. At least 1.
    std::size_t count = 0;
    /// Further copies, which go at scattered places.
    std::size_t scattered = 0;
    /// Microseconds between steps, or 0 for a row of copies.
    std::int64_t step = 0;
};

struct SheetLine {
    std::size_t row;
    Millis tssent;
    Millis tsexec;
};

/// The same rows always give the same lines. A step's tssent is its tsexec, or the next that nothing else has.
/// A scattered copy follows the first line of its own row and of every row above, so it changes no order.
[[nodiscard]] std::vector<SheetLine> arrange(std::span<const RowTiming> rows);

}  // namespace groundpipe::pass
