// Seeded properties of the layers that are found by name.
#include "dictionary/dictionary.hpp"
#include "framing/kinds.hpp"
#include "support/support.hpp"

namespace groundpipe::test {
namespace {

using framing::Side;

framing::Layering layering_of(const std::vector<std::string>& protocols) {
    framing::Layering layering;
    layering.add("cosmos");
    for (const std::string& line : protocols) {
        layering.options["cosmos"].add("protocol", line, "test");
    }
    return layering;
}

framing::Layering packet_radio(bool g3ruh) {
    framing::Layering layering;
    layering.add("ax25");
    layering.add("hdlc");
    layering.options["ax25"].add("from", "N0CALL", "test");
    layering.options["ax25"].add("to", "SAT-1", "test");
    layering.options["hdlc"].add("g3ruh", g3ruh ? "true" : "false", "test");
    return layering;
}

struct Found {
    std::vector<Bytes> payloads;
    std::size_t reports = 0;
};

Found read_in_pieces(framing::Layer& layer, const Bytes& stream, Random& random) {
    Found found;
    const framing::Sink sink{
        [&](const framing::Frame& frame) { found.payloads.push_back(to_bytes(frame.payload)); },
        [&](const std::string&) { ++found.reports; }};
    random.in_pieces(as_text(stream), [&](std::string_view piece) { layer.search(as_bytes(piece), sink); });
    layer.finish(sink);
    return found;
}

// Runs of the bytes that the layers must escape.
Bytes awkward_bytes(Random& random) {
    Bytes bytes = random.bytes(random.between(1, 600));
    constexpr std::array<std::uint8_t, 6> special{0x00, 0xFF, 0x7E, 0xC0, 0xDB, 0xDC};
    const std::size_t share = random.between(0, 3);
    for (std::uint8_t& byte : bytes) {
        byte = random.between(1, 3) <= share ? special.at(random.between(0, 5)) : byte;
    }
    return bytes;
}

const std::vector<std::vector<std::string>> checked_protocols{
    {"LENGTH 16 16 4 1 BIG_ENDIAN 4 EB90 nil true", "CRC nil true"},
    {"LENGTH 0 16 2 1 LITTLE_ENDIAN 2 nil nil true", "CRC nil true"},
    {"SLIP 0xC0", "CRC nil true"},
    {"SLIP", "CRC nil true ERROR -64 64"},
    {"COBS", "CRC nil true ERROR -32 32 LITTLE_ENDIAN"}};

std::vector<framing::Layering> checked_layerings() {
    std::vector<framing::Layering> all{packet_radio(false), packet_radio(true)};
    std::ranges::transform(checked_protocols, std::back_inserter(all), layering_of);
    return all;
}

TEST_CASE("a stream of frames gives its payloads back, however it is cut") {
    Random random(1);
    for (const framing::Layering& layering : checked_layerings()) {
        for (const Side writer : {Side::ground, Side::satellite}) {
            const auto layer = layering.make({.side = writer});
            std::vector<Bytes> payloads;
            Bytes stream;
            for (int count = 0; count < 100; ++count) {
                append(stream, layer->encode(payloads.emplace_back(awkward_bytes(random))).at(0));
            }

            const Found found = read_in_pieces(*layering.make({}), stream, random);

            CHECK(found.payloads == payloads);
            CHECK(found.reports == 0);
        }
    }
}

void damage(Bytes& frame, Random& random) {
    const auto at =
        static_cast<std::ptrdiff_t>(random.between(frame.size() / 2, frame.size() - 1) - frame.size() / 4);
    if (random.between(0, 1) == 0) {
        frame[at] ^= static_cast<std::uint8_t>(random.between(1, 255));
    } else {
        frame.erase(frame.begin() + at);
    }
}

TEST_CASE("damage to one frame costs at most the next as well, and invents none") {
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
        Random random(seed);
        for (const framing::Layering& layering : checked_layerings()) {
            const auto layer = layering.make({});
            std::vector<Bytes> payloads;
            Bytes stream;
            for (int index = 0; index < 8; ++index) {
                Bytes frame = layer->encode(payloads.emplace_back(random.bytes(random.between(20, 200)))).at(0);
                if (index == 2) {
                    damage(frame, random);
                }
                append(stream, frame);
            }

            const Found found = read_in_pieces(*layer, stream, random);

            CAPTURE(seed);
            // SLIP reads the same without the DD of an escape.
            if (found.payloads == payloads) {
                continue;
            }
            payloads.erase(payloads.begin() + 2);
            if (found.payloads != payloads) {
                payloads.erase(payloads.begin() + 2);
            }
            CHECK(found.payloads == payloads);
            CHECK((found.reports > 0 || layering.uses("hdlc")));
        }
    }
}

TEST_CASE("HDLC is found at any bit, in either polarity, in bits that come in any number") {
    Random random(2);
    for (unsigned trial = 0; trial < 200; ++trial) {
        const auto layer = packet_radio(trial % 2 == 0).make({});
        const Bytes payload = awkward_bytes(random);
        Bytes frame = layer->encode(payload).at(0);
        for (std::uint8_t& byte : frame) {
            byte = static_cast<std::uint8_t>(trial % 4 < 2 ? ~byte : byte);
        }
        std::vector<Bytes> found;
        const framing::Sink sink{[&](const framing::Frame& each) { found.push_back(to_bytes(each.payload)); }};

        layer->search_bits(random.bytes(5), random.between(0, 40), sink);
        layer->search_bits(frame, 8 * frame.size(), sink);

        CHECK(found == std::vector<Bytes>{payload});
    }
}

TEST_CASE("the satellite refuses a frame whose length was never filled in") {
    const framing::Layering layering = layering_of({"LENGTH 32 16 7 1 BIG_ENDIAN 0 nil nil true"});
    const Bytes unfilled{0x18, 0x01, 0xC0, 0, 0, 0, 1, 2};
    Random random(3);

    const Found found = read_in_pieces(*layering.make({.side = Side::satellite}), unfilled, random);

    CHECK(found.payloads != std::vector<Bytes>{unfilled});
    CHECK(found.reports == 1);
}

}  // namespace
}  // namespace groundpipe::test
