// Whether a frame starts at a place in a stream, by all that is known of frames: the sync pattern, the length,
// the CRC and the definitions.
#pragma once

#include "dictionary/identify.hpp"
#include "framing/cosmos/protocol.hpp"

namespace groundpipe::cosmos {

class Judge {
public:
    enum class Verdict { no, undecided, yes };

    /// `checks` are the protocols after the cutter that do not cut. All must outlive the judge.
    Judge(const Protocol& cutter, std::vector<const Protocol*> checks,
          const std::vector<const dictionary::Packet*>& packets);

    [[nodiscard]] const Protocol& cutter() const { return cutter_; }
    [[nodiscard]] bool has_checks() const { return !checks_.empty(); }
    [[nodiscard]] bool has_definitions() const { return id_size_ > 0; }

    /// Puts the frame's packet into `packet`. Returns what is wrong with it, or "".
    [[nodiscard]] std::string open(ByteView frame, Bytes& packet) const;

    /// Whether the bytes open with the sync pattern.
    [[nodiscard]] Verdict has_sync(ByteView bytes) const;
    /// Whether a frame of this size that opens with these bytes has the IDs and the length of a definition.
    [[nodiscard]] bool is_defined(ByteView bytes, std::size_t size) const;
    [[nodiscard]] bool has_known_ids(ByteView bytes) const { return identify(bytes, bytes.size()).ids > 0; }
    /// As Protocol::measure, but by the definitions, for a stream in which only pauses divide the frames.
    [[nodiscard]] Extent measure_by_definition(ByteView bytes) const;

    /// Whether a whole frame that passes every check starts here.
    [[nodiscard]] Verdict is_sound(ByteView bytes, bool must_be_defined) const;
    /// Whether the evidence for a frame here is more than chance gives.
    [[nodiscard]] Verdict is_sure(ByteView bytes, bool at_end) const;
    /// The first place from 1 to before `limit` where one is sure to start.
    [[nodiscard]] std::optional<std::size_t> find_inside(ByteView bytes, std::size_t limit, bool at_end) const;

private:
    [[nodiscard]] Extent measure(ByteView bytes) const;
    [[nodiscard]] dictionary::Match identify(ByteView bytes, std::size_t size) const;
    [[nodiscard]] unsigned frames_needed() const;

    const Protocol& cutter_;
    std::vector<const Protocol*> checks_;
    dictionary::Identifier identifier_;
    /// How many bytes hold the IDs of every packet.
    std::size_t id_size_ = 0;
    /// How many a frame has beyond its packet.
    std::size_t overhead_ = 0;
    mutable Bytes scratch_;
};

}  // namespace groundpipe::cosmos
