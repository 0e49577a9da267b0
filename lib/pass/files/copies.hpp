// Downloads that only repeat a whole file, or part of one.
#pragma once

#include "pass/files/store.hpp"

namespace groundpipe::pass {

/// Whether `copy` adds no byte to `whole`, and nothing suggests that it is another version of the file.
[[nodiscard]] bool is_copy(Store& store, Download& copy, Download& whole);

/// Keeps the evidence of `copy`, and discards it.
void absorb(Store& store, Download& copy, Download& whole);

}  // namespace groundpipe::pass
