// Whether a frame of a binary format starts at a given byte, in a stream that may hold anything.
#pragma once

#include "base/bytes.hpp"

namespace groundpipe::capture {

enum class Framing { none, kiss, gateway, space_server };

/// More bytes can change `undecided`, and never the other two.
enum class Verdict { no, undecided, yes };

[[nodiscard]] constexpr Verdict verdict_of(bool holds) { return holds ? Verdict::yes : Verdict::no; }

/// What is known of the place in the stream.
struct Place {
    Framing framing = Framing::none;  ///< That of the latest frame.
    bool in_step = false;             ///< The latest frame ended here.
    bool after_marked = false;        ///< The latest frame was marked.
    bool after_fend = false;          ///< The byte before is C0.
    bool at_start = false;            ///< Nothing but C0 came before.
    bool near_start = false;          ///< What came before may be the end of one frame.
    bool marked_only = false;         ///< The bytes have another explanation, which only a mark outweighs.
    bool input_ended = false;
    bool silent = false;  ///< A live link has paused where the bytes end.
};

struct Sighting {
    Verdict verdict = Verdict::no;
    Framing framing = Framing::none;
    std::size_t size = 0;
    /// It opens in a way that chance does not produce: with CTS-SAT-1's header, or Space Server's.
    bool marked = false;
    /// Its content passes a check, so it is not a cut frame that has run into the next.
    bool intact = false;
};

/// Away from the start and out of step, every frame that can be sighted has a zero within this many bytes.
inline constexpr std::size_t first_zero_within = 48;

/// `bytes` is not empty. The size of a KISS frame counts both of its C0.
[[nodiscard]] Sighting sight_frame(ByteView bytes, const Place& place);

}  // namespace groundpipe::capture
