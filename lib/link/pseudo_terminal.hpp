#pragma once

#include "base/file.hpp"

namespace groundpipe::link {

/// A new pseudo-terminal in raw mode, seen from the device's side.
struct PseudoTerminal {
    PseudoTerminal();

    File master;  ///< Does not block.
    File slave;   ///< Held open, so that the master outlasts each program that opens `slave.name()`.
};

}  // namespace groundpipe::link
