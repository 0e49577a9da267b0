#include "framing/ax100.hpp"

#include "framing/fec.hpp"
#include "framing/kinds.hpp"

namespace groundpipe::ax100 {
namespace {

constexpr std::uint8_t fill = 0xAA;
constexpr std::uint32_t length_mask = 0x0FF;
constexpr std::uint32_t randomizer_flag = 0x200;
constexpr std::uint32_t reed_solomon_flag = 0x400;

}  // namespace

std::vector<Bytes> Layer::encode(ByteView payload) {
    framing::check_size("ax100", payload.size(), 1, fec::max_codeword - parity());
    Bytes body = to_bytes(payload);
    std::uint32_t flags = 0;
    if (options_.reed_solomon) {
        fec::append_parity(body, parity_size);
        flags |= reed_solomon_flag;
    }
    if (options_.randomize) {
        fec::randomize(body);
        flags |= randomizer_flag;
    }
    Bytes frame(options_.preamble, fill);
    append_be(frame, sync_word);
    append_size_word(
        frame, fec::golay_encode(static_cast<std::uint32_t>(body.size()) | (options_.golay_flags ? flags : 0)));
    append(frame, body);
    frame.resize(frame.size() + options_.tail, fill);
    return {frame};
}

std::variant<std::size_t, std::string_view> Layer::body_size(std::uint32_t word) const {
    const auto data = fec::golay_decode(word);
    if (!data) {
        return "its Golay word has more than 3 wrong bits";
    }
    if ((*data & length_mask) <= parity()) {
        return "its length leaves no room for data";
    }
    return std::size_t{*data & length_mask};
}

std::string_view Layer::open(std::uint32_t word, std::span<std::uint8_t> body, framing::Frame& frame) const {
    if (options_.randomize) {
        fec::randomize(body);
    }
    const auto corrected = options_.reed_solomon ? fec::correct(body, parity_size) : 0;
    if (!corrected) {
        return "more wrong bytes than the 16 that Reed-Solomon can correct";
    }
    const std::uint64_t golay_errors = std::popcount(word ^ fec::golay_encode(*fec::golay_decode(word)));
    frame.payload = body.first(body.size() - parity());
    frame.fields.push_back({"golay_errors", golay_errors});
    frame.fields.push_back({"corrected", *corrected});
    return "";
}

}  // namespace groundpipe::ax100

namespace groundpipe::framing {
namespace {

std::unique_ptr<Layer> make_ax100(const Options& given, const Context& /*context*/) {
    ax100::Options options{.reed_solomon = !given.flag("no-rs"),
                           .randomize = !given.flag("no-randomize"),
                           .golay_flags = given.flag("golay-flags")};
    given.number("preamble", options.preamble, 0, 4096);
    given.number("tail", options.tail, 0, 4096);
    return std::make_unique<ax100::Layer>(options);
}

}  // namespace

Kind ax100_kind() {
    return {"ax100",
            {{"preamble", "N", "Bytes of AA before the sync word (32)"},
             {"tail", "N", "Bytes of AA after the frame (1)"},
             {"no-rs", "", "No Reed-Solomon parity"},
             {"no-randomize", "", "No randomiser"},
             {"golay-flags", "", "State those two in the Golay word, for the older U482C"}},
            make_ax100,
            true};
}

}  // namespace groundpipe::framing
