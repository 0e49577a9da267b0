// Whether a plan's file is whole: nothing must be sent from one that is still being written.
#pragma once

#include <optional>
#include <string>

#include "base/time.hpp"

namespace groundpipe::pass {

/// How long a file must have been left alone.
inline constexpr Millis resting_time = 5000;
/// The same for one that changed while this run was watching, as someone is then at work on it.
inline constexpr Millis long_resting_time = 30'000;

struct FileStamp {
    std::uint64_t inode = 0;
    std::uint64_t size = 0;
    std::int64_t changed_ns = 0;

    bool operator==(const FileStamp&) const = default;
    [[nodiscard]] Millis changed() const { return changed_ns / 1'000'000; }
};

/// Nothing if it is absent.
[[nodiscard]] std::optional<FileStamp> stamp_of(const std::string& path);

[[nodiscard]] bool is_open_for_writing(const std::string& path);

/// Whether no program has it open for writing, and it has rested. A time of change in the future shows nothing.
[[nodiscard]] bool is_at_rest(const std::string& path, Millis now, Millis watched_since);

/// Whether the name is that of a hidden file, a backup, or a download under way.
[[nodiscard]] bool is_scratch_name(std::string_view name);

}  // namespace groundpipe::pass
