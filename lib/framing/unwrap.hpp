#pragma once

#include <optional>

#include "framing/ax100.hpp"
#include "framing/ngham.hpp"
#include "framing/space_server.hpp"

namespace groundpipe::framing {

/// Takes off whatever stack of layers a frame is in, without being told which. A CSP header and trailer
/// around the innermost payload stay on, as nothing marks them.
class Unwrapper {
public:
    Unwrapper();

    /// The payload, or nothing while the fragments of a Space Server message are still to come.
    /// It is empty for a message that the Space Server keeps for itself.
    [[nodiscard]] std::optional<Bytes> unwrap(ByteView frame);

    /// How many frames the last payload came in.
    [[nodiscard]] std::size_t fragments() const { return fragments_; }

private:
    std::size_t fragments_ = 1;
    space_server::Layer space_server_;
    ax100::Layer ax100_;
    ngham::Layer ngham_;
};

}  // namespace groundpipe::framing
