// Key files. A failure is a UsageError, and no message shows any part of a key.
#pragma once

#include <string>

#include "base/bytes.hpp"

namespace groundpipe::cli {

/// The file's bytes, less one trailing LF or CRLF. Warns if other users can read the file.
[[nodiscard]] Bytes read_key(const std::string& path);

/// The same, for a file of hex digits.
[[nodiscard]] Bytes read_hex_key(const std::string& path);

}  // namespace groundpipe::cli
