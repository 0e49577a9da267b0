// Which download of a name is the current one, and whether the file may since have changed aboard.
#pragma once

#include "pass/files/store.hpp"

namespace groundpipe::pass {

[[nodiscard]] bool names_agree(const Claim& claim, const Download& download);

/// Sets `standing` and `superseded` afresh, from the hashes that the downloads have or were lent.
void rank_versions(Store& store);

/// A hash that nothing explains may be of a finished file that has changed aboard. Each such file is hashed again,
/// which clears all but those that did; they are fetched once there are as many such hashes as suspects.
void question_finished(Store& store, const std::vector<const Claim*>& unexplained);

/// A request past the end of a file gets no chunks. So if two hashes have come instead, of a size that would
/// explain it, the file has shrunk, or these bytes are not all its own.
void question_stalled(Store& store, const std::vector<const Claim*>& unexplained);

}  // namespace groundpipe::pass
