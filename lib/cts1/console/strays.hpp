// The stray bytes that a board puts on the debug UART as it powers up, before a line that is still whole.
#pragma once

#include <string_view>

namespace groundpipe::capture {

/// Whether a log line's time has lost or gained digits at the front.
[[nodiscard]] bool has_odd_time(std::string_view line);

/// How many stand before one of the firmware's lines; 0 if none follows. Bytes that are text count only where
/// noise is expected: before the log's first line, or after other noise.
[[nodiscard]] std::size_t count_stray_bytes(std::string_view line, bool opens_log);

}  // namespace groundpipe::capture
