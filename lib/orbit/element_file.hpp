// A file of elements, in whichever form it has.
#pragma once

#include "orbit/elements.hpp"

namespace groundpipe::orbit {

inline constexpr std::size_t max_element_file_size = 128U << 20U;

/// `file` starts the messages. Throws InputError if it holds nothing that looks like a set.
[[nodiscard]] Catalogue parse_element_file(std::string bytes, const std::string& file);

}  // namespace groundpipe::orbit
