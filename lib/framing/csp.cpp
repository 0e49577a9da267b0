#include "framing/csp.hpp"

#include <array>
#include <utility>

#include "base/crc.hpp"
#include "base/digest.hpp"

namespace groundpipe::csp {
namespace {

constexpr unsigned csp_fcrc32 = 0x01;
constexpr unsigned csp_fhmac = 0x08;
constexpr std::size_t hashed_key_size = 16;

struct BitField {
    std::string_view name;
    unsigned Header::* member;
    unsigned shift;
    unsigned largest;
};

constexpr std::array<BitField, 6> bit_fields{{{"priority", &Header::priority, 30, 3},
                                              {"src", &Header::src, 25, 31},
                                              {"dst", &Header::dst, 20, 31},
                                              {"dport", &Header::dport, 14, 63},
                                              {"sport", &Header::sport, 8, 63},
                                              {"flags", &Header::flags, 0, 255}}};

}  // namespace

Header Header::unpack(std::uint32_t word) {
    Header header;
    for (const BitField& field : bit_fields) {
        header.*field.member = (word >> field.shift) & field.largest;
    }
    return header;
}

std::uint32_t Header::pack() const {
    std::uint32_t word = 0;
    for (const BitField& field : bit_fields) {
        if (this->*field.member > field.largest) {
            throw InputError("csp: {} is at most {}", field.name, field.largest);
        }
        word |= this->*field.member << field.shift;
    }
    return word;
}

Layer::Layer(Options options) : options_(std::move(options)) {
    if (!options_.hmac_key.empty()) {
        options_.hmac_key = to_bytes(ByteView(sha1(options_.hmac_key)).subspan(0, hashed_key_size));
    } else if (options_.hmac) {
        throw UsageError("an HMAC trailer needs a key; give --hmac-key-file");
    }
}

std::vector<Layer::Trailer> Layer::trailers(unsigned flags) const {
    // In libcsp's form, a header that flags both trailers has both.
    const bool both = options_.coverage == Coverage::data && (options_.hmac || options_.crc) &&
                      (flags & csp_fhmac) != 0 && (flags & csp_fcrc32) != 0 && !options_.hmac_key.empty();
    std::vector<Trailer> list;
    if (options_.hmac || both) {
        list.push_back(Trailer::hmac);
    }
    if (options_.crc || both) {
        list.push_back(Trailer::crc);
    }
    return list;
}

Bytes Layer::compute(Trailer trailer, ByteView packet) const {
    const ByteView covered = packet.subspan(options_.coverage == Coverage::data ? header_size : 0);
    if (trailer == Trailer::hmac) {
        return to_bytes(ByteView(hmac_sha1(options_.hmac_key, covered)).subspan(0, trailer_size));
    }
    Bytes crc;
    append_be(crc, crc32c(covered));
    return crc;
}

std::vector<Bytes> Layer::encode(ByteView payload) {
    framing::check_size("csp", payload.size(), 0, framing::max_frame_size - header_size - 2 * trailer_size);
    Bytes packet;
    append_be(packet, options_.header.pack());
    append(packet, payload);
    for (const Trailer trailer : trailers(options_.header.flags)) {
        append(packet, compute(trailer, packet));
    }
    return {packet};
}

void Layer::decode(ByteView frame, const framing::Sink& sink) {
    const Header header = Header::unpack(frame.size() >= header_size ? load_be<std::uint32_t>(frame) : 0);
    const std::vector<Trailer> expected = trailers(header.flags);
    if (const std::size_t fewest = header_size + expected.size() * trailer_size; frame.size() < fewest) {
        return sink.refuse(
            fmt::format("csp: the packet has {} bytes; header and trailer need {}", frame.size(), fewest));
    }
    for (auto trailer = expected.rbegin(); trailer != expected.rend(); ++trailer) {
        const ByteView stated = frame.last(trailer_size);
        frame = frame.first(frame.size() - trailer_size);
        if (!equal_in_constant_time(stated, compute(*trailer, frame))) {
            return sink.refuse(*trailer == Trailer::crc ? "csp: the CRC is wrong" : "csp: the HMAC is wrong");
        }
    }
    framing::Frame decoded{frame.subspan(header_size), {}};
    for (const BitField& field : bit_fields) {
        decoded.fields.push_back({field.name, header.*field.member});
    }
    sink.accept(decoded);
}

void Layer::search(ByteView bytes, const framing::Sink& /*sink*/) {
    framing::check_size("csp", stream_.size() + bytes.size(), 0, framing::max_frame_size);
    append(stream_, bytes);
}

void Layer::finish(const framing::Sink& sink) {
    if (!stream_.empty()) {
        decode(std::exchange(stream_, {}), sink);
    }
}

}  // namespace groundpipe::csp
