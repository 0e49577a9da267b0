// Knows a gzipped file and a COSMOS packet log by their first bytes.
#pragma once

#include "capture/reader.hpp"

namespace groundpipe::capture {

/// `make_other` is called, once it is needed, for whatever is not a log. It may throw.
[[nodiscard]] std::unique_ptr<Reader> make_archive_reader(const Listener& listener,
                                                          std::function<std::unique_ptr<Reader>()> make_other);

}  // namespace groundpipe::capture
