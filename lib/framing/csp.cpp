#include "framing/csp.hpp"

#include <array>
#include <utility>

#include "base/crc.hpp"
#include "base/digest.hpp"
#include "framing/kinds.hpp"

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

struct Format {
    std::size_t size;
    std::array<BitField, 6> fields;

    [[nodiscard]] Header unpack(std::uint64_t word) const {
        Header header;
        for (const BitField& field : fields) {
            header.*field.member = static_cast<unsigned>(word >> field.shift) & field.largest;
        }
        return header;
    }

    [[nodiscard]] std::uint64_t pack(const Header& header) const {
        std::uint64_t word = 0;
        for (const BitField& field : fields) {
            if (header.*field.member > field.largest) {
                throw InputError("csp: {} is at most {}", field.name, field.largest);
            }
            word |= std::uint64_t{header.*field.member} << field.shift;
        }
        return word;
    }
};

constexpr Format version_1{header_size,
                           {{{"priority", &Header::priority, 30, 3},
                             {"src", &Header::src, 25, 31},
                             {"dst", &Header::dst, 20, 31},
                             {"dport", &Header::dport, 14, 63},
                             {"sport", &Header::sport, 8, 63},
                             {"flags", &Header::flags, 0, 255}}}};

constexpr Format version_2{6,
                           {{{"priority", &Header::priority, 46, 3},
                             {"src", &Header::src, 18, 16383},
                             {"dst", &Header::dst, 32, 16383},
                             {"dport", &Header::dport, 12, 63},
                             {"sport", &Header::sport, 6, 63},
                             {"flags", &Header::flags, 0, 63}}}};

const Format& format_of(const Options& options) { return options.version == 2 ? version_2 : version_1; }

std::unique_ptr<framing::Layer> make_layer(const framing::Options& given, const framing::Context& context) {
    Options options;
    given.number("csp-version", options.version, 1, 2);
    for (const BitField& field : format_of(options).fields) {
        given.number(field.name, options.header.*field.member, 0, field.largest);
    }
    given.read_list("trailer", [&](std::string_view name) {
        const std::size_t choice = index_of(name, {"none", "crc", "hmac"});
        options.crc = choice == 1 || (options.crc && choice != 0);
        options.hmac = choice == 2 || (options.hmac && choice != 0);
    });
    const std::size_t usual_coverage = options.version == 2 ? 1 : 0;
    options.coverage =
        static_cast<Coverage>(given.choice("trailer-covers", {"packet", "data"}).value_or(usual_coverage));
    if (const auto path = given.text("hmac-key-file"); path && context.read_key) {
        const bool may_be_flagged = options.coverage == Coverage::data && options.crc;
        if (options.hmac || may_be_flagged) {
            options.hmac_key = context.read_key(*path);
        } else {
            throw UsageError("{} needs --trailer hmac", given.origin("hmac-key-file"));
        }
    }
    return std::make_unique<Layer>(std::move(options));
}

}  // namespace

Header Header::unpack(std::uint32_t word) { return version_1.unpack(word); }

std::uint32_t Header::pack() const { return static_cast<std::uint32_t>(version_1.pack(*this)); }

bool has_good_crc(ByteView bytes) {
    return bytes.size() > trailer_size &&
           crc32c(bytes.first(bytes.size() - trailer_size)) == load_be<std::uint32_t>(bytes.last(trailer_size));
}

bool has_libcsp_crc(ByteView packet) {
    return packet.size() > header_size && has_good_crc(packet.subspan(header_size));
}

bool has_either_crc(ByteView packet) { return has_good_crc(packet) || has_libcsp_crc(packet); }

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
    const ByteView covered = packet.subspan(options_.coverage == Coverage::data ? format_of(options_).size : 0);
    if (trailer == Trailer::hmac) {
        return to_bytes(ByteView(hmac_sha1(options_.hmac_key, covered)).subspan(0, trailer_size));
    }
    Bytes crc;
    append_be(crc, crc32c(covered));
    return crc;
}

std::vector<Bytes> Layer::encode(ByteView payload) {
    const Format& format = format_of(options_);
    framing::check_size("csp", payload.size(), 0, framing::max_frame_size - format.size - 2 * trailer_size);
    Bytes word;
    append_be(word, format.pack(options_.header));
    Bytes packet = to_bytes(ByteView(word).last(format.size));
    append(packet, payload);
    for (const Trailer trailer : trailers(options_.header.flags)) {
        append(packet, compute(trailer, packet));
    }
    return {packet};
}

void Layer::decode(ByteView frame, const framing::Sink& sink) {
    const Format& format = format_of(options_);
    std::uint64_t word = 0;
    for (const std::uint8_t byte : frame.first(frame.size() >= format.size ? format.size : 0)) {
        word = word << 8U | byte;
    }
    const Header header = format.unpack(word);
    const std::vector<Trailer> expected = trailers(header.flags);
    if (const std::size_t fewest = format.size + expected.size() * trailer_size; frame.size() < fewest) {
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
    framing::Frame decoded{frame.subspan(format.size), {}};
    for (const BitField& field : format.fields) {
        decoded.fields.push_back({field.name, header.*field.member, "csp"});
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

namespace groundpipe::framing {

Kind csp_kind() {
    return {
        "csp",
        {{"csp-version", "1|2", "The header's layout (1)"},
         {"priority", "N", "Priority (2)"},
         {"src", "N", "Source address (10)"},
         {"dst", "N", "Destination address (1)"},
         {"dport", "N", "Destination port (7)"},
         {"sport", "N", "Source port (16)"},
         {"flags", "N", "Header flags (0)"},
         {"trailer", "none|crc|hmac", "What follows the data (none); hmac,crc for both", Option::Form::list},
         {"trailer-covers", "packet|data",
          "Header and data, as the AX100 has it (default), or the data alone, as libcsp (default in version 2)"},
         {"hmac-key-file", "FILE", "The file that holds the HMAC key, in hex", Option::Form::path}},
        csp::make_layer};
}

}  // namespace groundpipe::framing
