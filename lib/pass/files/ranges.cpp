#include "pass/files/ranges.hpp"

#include <algorithm>

namespace groundpipe::pass {

void Ranges::add(Range range) {
    if (range.start >= range.end) {
        return;
    }
    auto next = ends_.upper_bound(range.start);
    if (next != ends_.begin() && std::prev(next)->second >= range.start) {
        --next;
    }
    while (next != ends_.end() && next->first <= range.end) {
        range = {std::min(range.start, next->first), std::max(range.end, next->second)};
        count_ -= next->second - next->first;
        next = ends_.erase(next);
    }
    ends_.emplace_hint(next, range.start, range.end);
    count_ += range.size();
}

void Ranges::remove(Range range) {
    for (const Range& part : within(range)) {
        const auto holder = std::prev(ends_.upper_bound(part.start));
        const Range whole{holder->first, holder->second};
        ends_.erase(holder);
        count_ -= whole.size();
        add({whole.start, part.start});
        add({part.end, whole.end});
    }
}

std::vector<Range> Ranges::within(Range range) const {
    std::vector<Range> parts;
    auto next = ends_.upper_bound(range.start);
    for (next = next == ends_.begin() ? next : std::prev(next); next != ends_.end() && next->first < range.end;
         ++next) {
        if (const Range part{std::max(range.start, next->first), std::min(range.end, next->second)};
            part.start < part.end) {
            parts.push_back(part);
        }
    }
    return parts;
}

std::vector<Range> Ranges::gaps(Range range) const {
    std::vector<Range> parts = within(range);
    parts.push_back({range.end, range.end});
    std::vector<Range> holes;
    for (const Range& part : parts) {
        if (range.start < part.start) {
            holes.push_back({range.start, part.start});
        }
        range.start = part.end;
    }
    return holes;
}

}  // namespace groundpipe::pass
