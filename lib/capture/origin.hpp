// The place of a packet in a recording.
#pragma once

#include <optional>
#include <string_view>

#include "base/time.hpp"

namespace groundpipe::capture {

/// Where and when a packet was found.
struct Origin {
    std::size_t line = 0;  ///< 0 in binary input, which has `byte` instead.
    std::uint64_t byte = 0;
    std::optional<Millis> received;
    std::string_view station;
    /// The gateway can deliver packets without their CSP header.
    bool may_be_bare = false;
};

}  // namespace groundpipe::capture
