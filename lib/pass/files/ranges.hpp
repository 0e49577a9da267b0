#pragma once

#include <cstdint>
#include <map>
#include <vector>

namespace groundpipe::pass {

/// From `start` up to, but not including, `end`.
struct Range {
    std::uint64_t start = 0;
    std::uint64_t end = 0;

    [[nodiscard]] std::uint64_t size() const { return end - start; }
    bool operator==(const Range&) const = default;
};

/// A set of byte offsets.
class Ranges {
public:
    void add(Range range);
    void remove(Range range);

    /// The parts of `range` that are in the set, or that are not.
    [[nodiscard]] std::vector<Range> within(Range range) const;
    [[nodiscard]] std::vector<Range> gaps(Range range) const;
    [[nodiscard]] std::vector<Range> all() const { return within({0, end()}); }

    [[nodiscard]] bool empty() const { return ends_.empty(); }
    [[nodiscard]] std::uint64_t start() const { return empty() ? 0 : ends_.begin()->first; }
    [[nodiscard]] std::uint64_t end() const { return empty() ? 0 : ends_.rbegin()->second; }
    [[nodiscard]] std::uint64_t count() const { return count_; }

private:
    std::map<std::uint64_t, std::uint64_t> ends_;  // by start; none touch
    std::uint64_t count_ = 0;
};

}  // namespace groundpipe::pass
