// Tells sat-sim's terminal from a real port. The mark is on the terminal itself, so it holds under any name or
// environment, and ends with the simulator.
#pragma once

#include "base/file.hpp"

namespace groundpipe::link {

void mark_as_simulator(const File& terminal);

[[nodiscard]] bool is_simulator(int fd);
/// Opens the address only if it is a pseudo-terminal. One that is absent is no simulator.
[[nodiscard]] bool is_simulator(const std::string& address);

}  // namespace groundpipe::link
