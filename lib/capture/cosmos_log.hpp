// The packet logs of COSMOS 2 to 4 and of OpenC3.
#pragma once

#include "capture/reader.hpp"

namespace groundpipe::capture {

inline constexpr std::size_t log_mark_size = 8;
inline constexpr std::size_t max_log_entry = 17U << 20U;
inline constexpr std::size_t max_log_names = 65536;

/// The fields of a frame that hold the packet's own time in milliseconds, and that mark it as stored.
inline constexpr std::string_view time_field = "time";
inline constexpr std::string_view stored_field = "stored";

/// Whether a log starts with these bytes, or with the first log_mark_size of them.
[[nodiscard]] bool may_start_log(ByteView bytes);

/// Each packet comes as a frame with its names, if the listener takes frames.
[[nodiscard]] std::unique_ptr<Reader> make_cosmos_log(const Listener& listener);

}  // namespace groundpipe::capture
