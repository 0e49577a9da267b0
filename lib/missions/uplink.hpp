// Finds the command in a frame of the uplink, as the satellite would.
#pragma once

#include "missions/satellite.hpp"

namespace groundpipe::missions {

struct FoundCommand {
    /// More than one if nothing in the bytes tells them apart.
    std::vector<const dictionary::Packet*> definitions;
    ByteView bytes;

    /// Its name and its parameters, with keys hidden.
    [[nodiscard]] std::string label() const;
};

/// Where the layers are not known, a payload may still be in AX.25 or CSP, which nothing marks.
[[nodiscard]] FoundCommand find_command(Satellite& satellite, ByteView payload);

}  // namespace groundpipe::missions
