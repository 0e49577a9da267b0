// A list of protocols. Reading goes through it in order, and writing in reverse.
#pragma once

#include "framing/cosmos/protocol.hpp"

namespace groundpipe::cosmos {

inline constexpr std::size_t max_protocols = 32;

class Script;

/// The methods throw InputError.
class Chain {
public:
    /// `line` is what follows an INTERFACE's arguments, or a PROTOCOL line; or, for an interface of a project's
    /// own, INTERFACE with its file and arguments. Before them, SETUP lines say what its classes are to know.
    void add(std::string_view line, const framing::Context& context);
    void add_reader(std::unique_ptr<Protocol> protocol);

    /// Those that read data, and those that are then given each packet. These may throw UsageError.
    [[nodiscard]] std::vector<const Protocol*> readers() const;
    [[nodiscard]] std::vector<const Protocol*> packet_readers() const;
    /// Whether reading finds the ends of frames in a stream.
    [[nodiscard]] bool delimits() const;

    /// The frame that the ground sends for a command.
    [[nodiscard]] Bytes write(ByteView packet) const;
    /// The command in such a frame, with its fields as they were filled in.
    [[nodiscard]] Bytes read_as_satellite(ByteView frame) const;
    /// A frame that the ground reads as this packet.
    [[nodiscard]] Bytes write_as_satellite(ByteView packet) const;

private:
    enum class Direction { read, write, read_write };

    void add_interface(std::span<const std::string> words, const framing::Context& context);
    void add_protocol(Direction direction, std::span<const std::string> words, const framing::Context& context);
    [[nodiscard]] std::unique_ptr<Script> find_script(const std::string& file,
                                                      std::span<const std::string> arguments,
                                                      const framing::Context& context) const;
    void insert(Direction direction, std::unique_ptr<Protocol> protocol);
    /// All that write, loaded, in the order in which they wrap.
    [[nodiscard]] std::vector<const Protocol*> wrappers() const;
    [[nodiscard]] bool lacks_filling(ByteView packet, ByteView frame) const;

    /// It sees a packet before every protocol when writing, and after them when reading; and data the other way.
    const Protocol* interface_ = nullptr;
    framing::Definitions commands_;
    std::vector<std::vector<std::string>> setup_;
    std::vector<std::unique_ptr<Protocol>> protocols_;
    std::vector<const Protocol*> readers_;
    std::vector<const Protocol*> writers_;
};

}  // namespace groundpipe::cosmos
