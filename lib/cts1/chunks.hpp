#pragma once

#include "cts1/record.hpp"

namespace groundpipe::cts1 {

/// Reads file chunks, whose two layouts nothing in the packet tells apart. Unless one is given, it weighs both
/// readings of each chunk against the chunks before it. It never waits for a later one.
class ChunkReader {
public:
    explicit ChunkReader(std::optional<Layout> fixed) : fixed_(fixed) {}

    /// From the bytes after the type; nothing if they are too few.
    [[nodiscard]] std::optional<FileChunk> read(ByteView content);

    /// Takes note of a packet that only the flight firmware sends.
    void saw_flight_firmware() { settled_ = settled_.value_or(Layout::offset); }

private:
    [[nodiscard]] int weigh_sequenced(const FileChunk& chunk) const;
    [[nodiscard]] int weigh_offset(const FileChunk& chunk) const;

    std::optional<Layout> fixed_;
    std::optional<Layout> settled_;
    /// The last chunk, read each way, without its data.
    std::optional<std::pair<FileChunk, FileChunk>> previous_;
};

}  // namespace groundpipe::cts1
