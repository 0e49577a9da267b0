// How a mission's commands stand in the input of tc-send.
#pragma once

#include "pass/send/messages.hpp"

namespace groundpipe::pass {

/// The methods throw InputError.
class MessageFormat {
public:
    virtual ~MessageFormat() = default;

    [[nodiscard]] virtual Bytes parse_line(std::string_view line) const = 0;
    /// The size of the frame that starts raw input.
    [[nodiscard]] virtual std::size_t raw_frame_size(ByteView bytes) = 0;

    /// As framing::Unwrapper.
    [[nodiscard]] virtual std::optional<Bytes> unwrap(ByteView frame) = 0;
    [[nodiscard]] virtual std::size_t fragments() const = 0;

    /// Fills in what the message is. It has no payload if fragments are missing.
    virtual void examine(Message& message, const std::optional<Bytes>& payload) = 0;
};

/// The size and a short hash, which give away no key.
[[nodiscard]] std::string anonymous_label(const Message& message, const std::optional<Bytes>& payload);

}  // namespace groundpipe::pass
