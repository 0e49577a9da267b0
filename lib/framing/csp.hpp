// A CSP v1 packet:  header (4, big-endian) | data | HMAC (4, optional) | CRC-32C (4, optional)
// Header bits, from the top: priority 2, source 5, destination 5, destination port 6, source port 6, flags 8.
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
};

class Layer final : public framing::Layer {
public:
    explicit Layer(Options options);

    std::vector<Bytes> encode(ByteView payload) override;
    void decode(ByteView frame, const framing::Sink& sink) override;
    /// CSP marks no boundaries, so a stream is one packet.
    void search(ByteView bytes, const framing::Sink& sink) override;
    void finish(const framing::Sink& sink) override;

private:
    enum class Trailer { hmac, crc };

    [[nodiscard]] std::vector<Trailer> trailers(unsigned flags) const;
    [[nodiscard]] Bytes compute(Trailer trailer, ByteView packet) const;

    Options options_;
    Bytes stream_;
};

}  // namespace groundpipe::csp
