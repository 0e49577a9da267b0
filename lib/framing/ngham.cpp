#include "framing/ngham.hpp"

#include <algorithm>
#include <array>

#include "base/crc.hpp"
#include "framing/fec.hpp"
#include "framing/kinds.hpp"

namespace groundpipe::ngham {
namespace {

constexpr std::uint32_t sync_word = 0x5DE62A7E;
constexpr std::uint64_t four_level_sync_word = 0x77F7FD7D5DDD7FFD;
constexpr int max_tag_errors = 6;
constexpr unsigned flags_shift = 5;
constexpr unsigned padding_mask = 0x1F;

struct Size {
    std::uint32_t tag;
    std::size_t payload;
    std::size_t parity;

    [[nodiscard]] constexpr std::size_t codeword() const { return 1 + payload + 2 + parity; }
};

constexpr std::array<Size, 7> sizes{{{0x3B49CD, 28, 16},
                                     {0x4DDA57, 60, 16},
                                     {0x76939A, 92, 16},
                                     {0x9BB4AE, 124, 32},
                                     {0xA0FD63, 156, 32},
                                     {0xD66EF9, 188, 32},
                                     {0xED2734, max_payload, 32}}};
static_assert(sizes.back().codeword() == fec::max_codeword);

const Size* size_of_tag(std::uint32_t tag) {
    return std::find_if(sizes.begin(), sizes.end(),
                        [&](const Size& size) { return std::popcount(tag ^ size.tag) <= max_tag_errors; });
}

std::optional<ByteView> checked_payload(const Size& size, ByteView codeword) {
    const std::size_t padding = codeword[0] & padding_mask;
    if (padding >= size.payload) {
        return std::nullopt;
    }
    const ByteView covered = codeword.first(1 + size.payload - padding);
    return crc16_x25(covered) == load_be<std::uint16_t>(codeword, covered.size())
               ? std::optional(covered.subspan(1))
               : std::nullopt;
}

}  // namespace

bool starts_with_header(ByteView bytes) {
    return bytes.size() > 1 && std::any_of(sizes.begin(), sizes.end(), [&](const Size& size) {
               return size.payload == bytes.size() - 1 + bytes[0];
           });
}

Layer::Layer(const Options& options)
    : RadioLayer("ngham", {sync_word, static_cast<std::uint32_t>(four_level_sync_word)}), options_(options) {}

std::vector<Bytes> Layer::encode(ByteView payload) {
    framing::check_size("ngham", payload.size(), 1, max_payload);
    const Size& size =
        *std::find_if(sizes.begin(), sizes.end(), [&](const Size& each) { return each.payload >= payload.size(); });
    Bytes codeword{static_cast<std::uint8_t>(options_.flags << flags_shift | (size.payload - payload.size()))};
    append(codeword, payload);
    append_be(codeword, crc16_x25(codeword));
    codeword.resize(size.codeword() - size.parity);
    fec::append_parity(codeword, size.parity);
    fec::randomize(codeword);

    Bytes frame = options_.four_level ? Bytes(8, 0xDD) : Bytes(4, 0xAA);
    options_.four_level ? append_be(frame, four_level_sync_word) : append_be(frame, sync_word);
    append_size_word(frame, size.tag);
    append(frame, codeword);
    return {frame};
}

std::variant<std::size_t, std::string_view> Layer::body_size(std::uint32_t word) const {
    const Size* size = size_of_tag(word);
    if (size == sizes.end()) {
        return "its size tag has more than 6 wrong bits";
    }
    return size->codeword();
}

std::string_view Layer::open(std::uint32_t word, std::span<std::uint8_t> body, framing::Frame& frame) const {
    const Size& size = *size_of_tag(word);
    fec::randomize(body);
    const auto corrected = fec::correct(body, size.parity);
    const auto payload = checked_payload(size, body);
    if (!payload) {
        return corrected ? "its CRC or its length is wrong" : "more wrong bytes than Reed-Solomon can correct";
    }
    if (!corrected && !options_.crc_only) {
        return "its CRC is good but its parity is wrong, as FloripaSat's is; --crc-only accepts that";
    }
    frame.payload = *payload;
    frame.fields.push_back({"tag_errors", static_cast<std::uint64_t>(std::popcount(word ^ size.tag))});
    frame.fields.push_back({"corrected", corrected.value_or(0)});
    frame.fields.push_back({"parity", corrected ? "ok" : "bad"});
    frame.fields.push_back({"flags", std::uint64_t{body[0]} >> flags_shift});
    return "";
}

}  // namespace groundpipe::ngham

namespace groundpipe::framing {
namespace {

std::unique_ptr<Layer> make_ngham(const Options& given, const Context& /*context*/) {
    ngham::Options options{.four_level = given.flag("four-level"), .crc_only = given.flag("crc-only")};
    given.number("ngham-flags", options.flags, 0, 7);
    return std::make_unique<ngham::Layer>(options);
}

}  // namespace

Kind ngham_kind() {
    return {"ngham",
            {{"crc-only", "", "Accept a good CRC under bad parity (the default for FloripaSat)"},
             {"ngham-flags", "N", "The header's flag bits (0)"},
             {"four-level", "", "The preamble and sync word of four-level modulation"}},
            make_ngham,
            true};
}

}  // namespace groundpipe::framing
