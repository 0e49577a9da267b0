#pragma once

#include "link/port.hpp"

namespace groundpipe::link {

/// Opens `tcp://HOST:PORT`, `tcp-listen://HOST:PORT`, `udp://HOST:PORT` or `udp://HOST:PORT?read=PORT`. An IPv6
/// address goes in brackets.
[[nodiscard]] std::unique_ptr<Port> open_socket(const PortOptions& options);

[[nodiscard]] inline bool is_listening(std::string_view address) { return address.starts_with("tcp-listen://"); }

}  // namespace groundpipe::link
