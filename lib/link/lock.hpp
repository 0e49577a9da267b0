#pragma once

#include <functional>

#include "link/port.hpp"

namespace groundpipe::link {

/// Calls `attempt` until it succeeds, for as long as `options` allow; then throws IoError that the port is in use.
void wait_for_lock(const PortOptions& options, const std::function<bool()>& attempt);

/// A machine-wide lock on `identity`, which ends with the File or the process. It is taken without opening the
/// port, as a second open would reset the line under the sender that has it.
[[nodiscard]] File lock_port(const PortOptions& options, std::string_view identity);

}  // namespace groundpipe::link
