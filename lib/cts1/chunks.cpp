#include "cts1/chunks.hpp"

#include <cstdlib>

namespace groundpipe::cts1 {
namespace {

// Evidence for a reading, weighted by how rarely a chunk of the other layout shows it by chance.
enum Weight : int {
    none = 0,
    stream = 5,       // the layout that earlier chunks settled
    on_grid = 6,      // the offset is a whole number of chunks
    first_chunk = 7,  // seq 1 at offset 0
    follows = 8,      // a few whole chunks from the one before
    counted = 12,     // seq agrees with the offset
    impossible = -8,
};

// The largest file that one of the satellite's flash chips holds.
constexpr std::uint32_t plausible_size = 128U << 20U;
constexpr std::int64_t nearby_chunks = 5200;

FileChunk read_as(Layout layout, ByteView content) {
    const std::size_t header = chunk_header_size(layout);
    const bool sequenced = layout == Layout::sequenced;
    return {layout,
            false,
            sequenced ? content[0] : 0U,
            sequenced ? content[1] : 0U,
            load_le<std::uint32_t>(content, header - 4),
            content.subspan(header)};
}

// How many chunks of `size` lie between two offsets, if a whole number and not 0.
std::optional<std::int64_t> steps(std::int64_t from, std::int64_t to, std::int64_t size) {
    return to != from && (to - from) % size == 0 ? std::optional((to - from) / size) : std::nullopt;
}

}  // namespace

int ChunkReader::weigh_sequenced(const FileChunk& chunk) const {
    int weight = settled_ == Layout::sequenced ? stream : none;
    constexpr std::int64_t firmware_size = chunk_size(Layout::sequenced);
    for (const std::int64_t size : {firmware_size, firmware_size + 1}) {
        if (const auto index = steps(0, chunk.offset, size); index && (*index + 1) % 256 == chunk.seq) {
            weight += counted;
        }
        if (previous_ && previous_->first.total == chunk.total) {
            const auto count = steps(previous_->first.offset, chunk.offset, size);
            weight +=
                count && static_cast<std::uint8_t>(previous_->first.seq + *count) == chunk.seq ? counted : none;
        }
    }
    const bool full = chunk.data.size() >= chunk_size(Layout::sequenced);
    const bool coherent = chunk.seq >= 1 && chunk.seq <= chunk.total && !full;
    const bool too_early = chunk.offset < static_cast<std::uint8_t>(chunk.seq - 1) * chunk_size(Layout::sequenced);
    if (!coherent && (chunk.offset >= plausible_size || too_early)) {
        weight += impossible;
    }
    return weight + (chunk.seq == 1 && chunk.offset == 0 ? first_chunk : none);
}

int ChunkReader::weigh_offset(const FileChunk& chunk) const {
    constexpr std::int64_t size = chunk_size(Layout::offset);
    const auto count = previous_ ? steps(previous_->second.offset, chunk.offset, size) : std::nullopt;
    return (settled_ == Layout::offset ? stream : none) +
           (count && std::abs(*count) <= nearby_chunks ? follows : none) +
           (chunk.offset >= plausible_size ? impossible
            : chunk.offset % size == 0     ? on_grid
                                           : none);
}

std::optional<FileChunk> ChunkReader::read(ByteView content) {
    if (content.size() < chunk_header_size(fixed_.value_or(Layout::offset))) {
        return std::nullopt;
    }
    if (fixed_ || content.size() <= chunk_header_size(Layout::sequenced)) {
        return read_as(
            fixed_.value_or(content.size() == 6 && settled_ == Layout::sequenced ? *settled_ : Layout::offset),
            content);
    }
    FileChunk sequenced = read_as(Layout::sequenced, content);
    const FileChunk offset = read_as(Layout::offset, content);
    const int for_sequenced = content.size() > max_content ? 1000 : weigh_sequenced(sequenced);
    const int lead = for_sequenced - weigh_offset(offset);
    previous_ = {sequenced, offset};
    previous_->first.data = previous_->second.data = {};

    // A first chunk alone settles nothing: it is also a chunk at a small offset whose data begins with zeros.
    sequenced.layout_guessed = lead == 0 || (lead <= first_chunk && for_sequenced == first_chunk);
    if (lead < 0 || !sequenced.layout_guessed) {
        settled_ = lead < 0 ? Layout::offset : Layout::sequenced;
    }
    return lead < 0 ? offset : sequenced;
}

}  // namespace groundpipe::cts1
