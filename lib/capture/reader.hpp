// Readers of what ground stations record: bytes in, timed packets out. The result never depends on how the
// stream is cut into pieces.
#pragma once

#include <memory>

#include "cts1/record.hpp"

namespace groundpipe::framing {
struct Frame;
}

namespace groundpipe::capture {

enum class Format {
    automatic,
    hex,
    kiss,
    satnogs,
    uart,
    hexdump,
    jsonl,
    gateway,
    raw,
    ccsds,
    bits,
    packed_bits,
    cosmos_log
};

struct Listener {
    std::function<void(ByteView, const Origin&)> packet;
    /// Damage, and the text that the debug UART prints outside packets.
    cts1::RecordHandler record;
    /// If set, it takes the place of `packet` for one that came out of named layers.
    std::function<void(const framing::Frame&, const Origin&)> frame;

    void damage(std::string cause, ByteView bytes, const Origin& origin) const {
        record({cts1::Damage{std::move(cause), bytes}, origin});
    }
};

/// Longer than any pause within a frame.
inline constexpr Millis idle_time = 1000;

class Reader {
public:
    virtual ~Reader() = default;
    virtual void feed(ByteView bytes) = 0;
    virtual void finish() = 0;
    /// Says that a live link has been silent for longer than it is within a frame. What was held back in
    /// case it is the inside of a cut frame is then read.
    virtual void idle() {}
    /// Takes one datagram. Only make_datagram_reader's readers heed its bounds.
    virtual void feed_datagram(ByteView datagram) { feed(datagram); }
};

/// The listener must outlive the reader. It hears what Space Server packets carry, not the packets themselves.
[[nodiscard]] std::unique_ptr<Reader> make_reader(Format format, const Listener& listener);

/// Whether a datagram is a packet as it stands, and not plainly a piece of a stream for a reader.
[[nodiscard]] bool is_one_packet(ByteView datagram, Format format);

using PacketTest = std::function<bool(ByteView)>;

/// The same, except that a packet which `is_defined` claims is never taken for Space Server's.
[[nodiscard]] std::unique_ptr<Reader> make_reader(Format format, const Listener& listener, PacketTest is_defined);

/// Goes by is_one_packet, but also knows the rest of a frame that an earlier datagram began.
[[nodiscard]] std::unique_ptr<Reader> make_datagram_reader(Format format, const Listener& listener,
                                                           const PacketTest& is_defined = nullptr);

}  // namespace groundpipe::capture
