#include "pass/plan/sheet_order.hpp"

#include <algorithm>
#include <map>
#include <random>
#include <unordered_set>

#include "cts1/command.hpp"

namespace groundpipe::pass {
namespace {

// A copy that came much later would find its tssent forgotten, and run again.
constexpr std::size_t scatter_reach = cts1::remembered_tssents / 2;

void sort_by_tssent(std::vector<SheetLine>& lines) {
    std::stable_sort(lines.begin(), lines.end(),
                     [](const SheetLine& a, const SheetLine& b) { return a.tssent < b.tssent; });
}

std::vector<SheetLine> expand(std::span<const RowTiming> rows) {
    std::vector<SheetLine> lines;
    for (std::size_t row = 0; row < rows.size(); ++row) {
        const RowTiming& timing = rows[row];
        for (std::size_t index = 0; index < timing.count; ++index) {
            const Millis offset = static_cast<std::int64_t>(index) * timing.step / 1000;
            lines.push_back({row, timing.tssent + offset, timing.tsexec + offset});
        }
    }
    return lines;
}

// The satellite would drop a step that shared its tssent. `lines` are in order of tssent.
void separate_steps(std::span<const RowTiming> rows, std::vector<SheetLine>& lines) {
    std::unordered_set<Millis> taken;
    for (const RowTiming& timing : rows) {
        if (timing.step == 0) {
            taken.insert(timing.tssent);
        }
    }
    Millis previous = 0;
    for (SheetLine& line : lines) {
        if (rows[line.row].step == 0) {
            continue;
        }
        line.tssent = std::max(line.tssent, previous + 1);
        while (taken.contains(line.tssent)) {
            ++line.tssent;
        }
        previous = line.tssent;
    }
}

std::vector<SheetLine> scatter_copies(std::span<const RowTiming> rows, const std::vector<SheetLine>& ordered) {
    std::vector<std::size_t> first_line(rows.size());
    for (std::size_t index = ordered.size(); index > 0; --index) {
        first_line[ordered[index - 1].row] = index - 1;
    }
    // The standard fixes this engine's numbers, but not those of its distributions.
    std::mt19937 numbers;  // NOLINT(cert-msc32-c,cert-msc51-cpp): every build must give the same order
    std::multimap<std::size_t, SheetLine> copies_after;
    std::size_t earliest = 0;
    for (std::size_t row = 0; row < rows.size(); ++row) {
        earliest = std::max(earliest, first_line[row]);
        const std::size_t places = std::min(ordered.size() - earliest, scatter_reach);
        for (std::size_t copy = 0; copy < rows[row].scattered; ++copy) {
            copies_after.emplace(earliest + numbers() % places, ordered[first_line[row]]);
        }
    }
    std::vector<SheetLine> lines;
    auto copy = copies_after.begin();
    for (std::size_t index = 0; index < ordered.size(); ++index) {
        lines.push_back(ordered[index]);
        for (; copy != copies_after.end() && copy->first == index; ++copy) {
            lines.push_back(copy->second);
        }
    }
    return lines;
}

}  // namespace

std::vector<SheetLine> arrange(std::span<const RowTiming> rows) {
    std::vector<SheetLine> lines = expand(rows);
    sort_by_tssent(lines);
    separate_steps(rows, lines);
    sort_by_tssent(lines);
    return scatter_copies(rows, lines);
}

}  // namespace groundpipe::pass
