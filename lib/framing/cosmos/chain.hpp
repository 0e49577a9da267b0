// A list of protocols. Reading goes through it in order, and writing in reverse.
#pragma once

#include "framing/cosmos/protocol.hpp"

namespace groundpipe::cosmos {

inline constexpr std::size_t max_protocols = 32;

/// The methods throw InputError.
class Chain {
public:
    /// `line` is what follows an INTERFACE's arguments, or a PROTOCOL line.
    void add(std::string_view line, const framing::Context& context);
    void add_reader(std::unique_ptr<Protocol> protocol);

    [[nodiscard]] const std::vector<const Protocol*>& readers() const { return readers_; }
    /// Whether reading finds the ends of frames in a stream.
    [[nodiscard]] bool delimits() const;

    /// The frame that the ground sends for a command.
    [[nodiscard]] Bytes write(ByteView packet) const;
    /// The command in such a frame, with its fields as they were filled in.
    [[nodiscard]] Bytes read_as_satellite(ByteView frame) const;
    /// A frame that the ground reads as this packet.
    [[nodiscard]] Bytes write_as_satellite(ByteView packet) const;

private:
    std::vector<std::unique_ptr<Protocol>> protocols_;
    std::vector<const Protocol*> readers_;
    std::vector<const Protocol*> writers_;
};

}  // namespace groundpipe::cosmos
