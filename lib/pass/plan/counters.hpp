// Counters in the state folder. Each file is one line of text, rewritten in place under a lock.
#pragma once

#include "base/file.hpp"

namespace groundpipe::pass {

/// Reserves `count` consecutive tssent values from `now` on, above all given out before, and returns the first.
/// `boot` identifies this boot of the machine.
[[nodiscard]] std::uint64_t reserve_tssents(const std::string& state_dir, std::uint64_t count, Millis now,
                                            std::string_view boot);

/// The kernel's boot id, or "" if it cannot be read.
[[nodiscard]] std::string boot_id();

/// The next Space Server TEL_ID, from 0 to 243 and round again.
[[nodiscard]] std::uint8_t next_tel_id(const std::string& state_dir);

}  // namespace groundpipe::pass
