#pragma once

#include "link/port.hpp"

namespace groundpipe::link {

/// Opens `tcp://HOST:PORT` or `udp://HOST:PORT`. An IPv6 address goes in brackets.
[[nodiscard]] std::unique_ptr<Port> open_socket(const PortOptions& options);

}  // namespace groundpipe::link
