// A CSP v1 packet:  header (4, big-endian) | data | HMAC (4, optional) | CRC-32C (4, optional)
// Header bits, from the top: priority 2, source 5, destination 5, destination port 6, source port 6, flags 8.
// Version 2 has a header of 6 bytes: priority 2, destination 14, source 14, destination port 6, source port 6,
// flags 6.
#pragma once

#include "framing/layer.hpp"

namespace groundpipe::csp {

inline constexpr std::size_t header_size = 4;
inline constexpr std::size_t trailer_size = 4;

/// The defaults are those of CTS-SAT-1's uplink.
struct Header {
    unsigned priority = 2;
    unsigned src = 10;
    unsigned dst = 1;
    unsigned dport = 7;
    unsigned sport = 16;
    unsigned flags = 0;

    [[nodiscard]] static Header unpack(std::uint32_t word);
    [[nodiscard]] std::uint32_t pack() const;
};

/// The AX100 radio's trailers cover the whole packet; libcsp's cover the data alone.
enum class Coverage { packet, data };

struct Options {
    Header header;
    bool hmac = false;
    bool crc = false;
    Coverage coverage = Coverage::packet;
    Bytes hmac_key;
    unsigned version = 1;
};

/// Whether the bytes end in the CRC-32C of the rest.
[[nodiscard]] bool has_good_crc(ByteView bytes);
/// For version 1: whether the packet ends in libcsp's CRC, of the data alone; and in that or the radio's.
[[nodiscard]] bool has_libcsp_crc(ByteView packet);
[[nodiscard]] bool has_either_crc(ByteView packet);

class Layer final : public framing::Layer {
public:
    explicit Layer(Options options);

    std::vector<Bytes> encode(ByteView payload) override;
    void decode(ByteView frame, const framing::Sink& sink) override;
    /// CSP marks no boundaries, so a stream is one packet.
    void search(ByteView bytes, const framing::Sink& sink) override;
    void finish(const framing::Sink& sink) override;
    [[nodiscard]] bool delimits() const override { return false; }

private:
    enum class Trailer { hmac, crc };

    [[nodiscard]] std::vector<Trailer> trailers(unsigned flags) const;
    [[nodiscard]] Bytes compute(Trailer trailer, ByteView packet) const;

    Options options_;
    Bytes stream_;
};

}  // namespace groundpipe::csp
