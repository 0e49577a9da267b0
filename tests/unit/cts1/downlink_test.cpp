#include "base/hex.hpp"
#include "base/text.hpp"
#include "cts1/decoder.hpp"
#include "cts1/encoder.hpp"
#include "cts1/parse.hpp"
#include "cts1/reassembler.hpp"
#include "support/support.hpp"

namespace groundpipe::test {

using namespace cts1;

namespace {

ByteView stripped(const Bytes& packet) { return ByteView(packet).first(packet.size() - crc_size); }

Bytes random_packet(Random& random) {
    const std::string text(random.between(1, 400), static_cast<char>('a' + random.between(0, 25)));
    switch (random.between(0, 3)) {
        case 0:
            return encode_log(text);
        case 1:
            return encode_response(7, 0, 0, text)[0];
        case 2:
            return encode_packet(PacketType::beacon, random.bytes(129));
        default:
            return encode_chunk({.layout = Layout::offset,
                                 .data = random.bytes(random.between(0, 1) == 0 ? 195 : random.between(1, 190))});
    }
}

struct Responses {
    std::vector<std::string> texts;
    Decoder decoder;
    Reassembler reassembler{[this](const Record& record) {
        const auto& response = std::get<Response>(record.body);
        texts.emplace_back(response.missing.empty() ? response.text : "incomplete");
    }};

    void add(const Bytes& packet) { reassembler.add(decoder.decode(packet, {})); }
};

}  // namespace

TEST_CASE("a built command parses back, and any change breaks its signature") {
    for_each_seed(200, [](Random& random) {
        const Command command{"f", to_hex(random.bytes(random.between(0, 20))),
                              load_le<std::uint64_t>(random.bytes(8)), 0, "a.txt"};
        std::string text = render(command, Dialect::specification, as_bytes("key"));
        CHECK(parse(text, Dialect::specification).command == command);
        CHECK(signature_matches(text, parse(text, Dialect::specification), as_bytes("key")));
        text[random.between(0, text.size() - 1)] ^= 1;
        const Parsed changed = parse(text, Dialect::specification);
        CHECK_FALSE((changed.accepted() && signature_matches(text, changed, as_bytes("key"))));
    });
}

TEST_CASE("a packet with one wrong byte never passes for one without a CRC") {
    for_each_seed(3000, [](Random& random) {
        Decoder decoder;
        for (int good = 0; good < 2; ++good) {
            CHECK(decoder.decode(random_packet(random), {}).crc == Crc::ok);
        }
        Bytes packet = random_packet(random);
        packet[random.between(0, packet.size() - 1)] ^= static_cast<std::uint8_t>(random.between(1, 255));
        CHECK(std::holds_alternative<Damage>(decoder.decode(packet, {}).body));
    });
}

TEST_CASE("packets with and without a CRC can alternate") {
    for_each_seed(100, [](Random& random) {
        Decoder decoder;
        CHECK(decoder.decode(stripped(encode_log("first")), {}).crc == Crc::absent);
        for (int count = 0; count < 20; ++count) {
            const Bytes packet = random_packet(random);
            const Record record = decoder.decode(count % 2 == 0 ? packet : stripped(packet), {});
            CHECK(record.crc == (count % 2 == 0 ? Crc::ok : Crc::absent));
            CHECK_FALSE(std::holds_alternative<Damage>(record.body));
        }
    });
}

TEST_CASE("the chunk layout is worked out for shuffled, lossy downloads, one after another") {
    for_each_seed(300, [](Random& random) {
        Decoder decoder;
        for (int download = 0; download < 3; ++download) {
            const Layout layout = random.between(0, 1) == 0 ? Layout::offset : Layout::sequenced;
            const auto total = static_cast<unsigned>(random.between(2, 600));
            for (int count = 0; count < 10; ++count) {
                const auto index = static_cast<unsigned>(random.between(0, total - 1));
                const auto offset = static_cast<std::uint32_t>(index * chunk_size(layout));
                const Bytes packet =
                    encode_chunk({layout, false, index + 1, total, offset, random.bytes(chunk_size(layout))});
                const auto chunk = std::get<FileChunk>(decoder.decode(packet, {}).body);
                CHECK(chunk.layout == layout);
                CHECK(chunk.offset == offset);
            }
        }
    });
}

TEST_CASE("a chunk that nothing settles is marked as guessed") {
    const Bytes packet = encode_chunk({Layout::sequenced, false, 1, 1, 0, as_bytes("abc")});
    CHECK(std::get<FileChunk>(Decoder().decode(packet, {}).body).layout_guessed);
    CHECK_FALSE(std::get<FileChunk>(Decoder({.layout = Layout::sequenced}).decode(packet, {}).body).layout_guessed);
}

TEST_CASE("a second station's parts do not leave a phantom response") {
    Responses found;
    for (const Bytes& part : encode_response(5, 0, 0, std::string(400, 'x'))) {
        found.add(part);
        found.add(part);
    }
    found.reassembler.finish();
    CHECK(found.texts == std::vector<std::string>{std::string(400, 'x')});
}

TEST_CASE("two responses without a tssent are not blended") {
    Responses found;
    found.add(encode_response(0, 0, 0, std::string(200, 'a'))[1]);
    for (const Bytes& part : encode_response(0, 0, 0, std::string(200, 'b'))) {
        found.add(part);
    }
    CHECK(found.texts == std::vector<std::string>{"incomplete", std::string(200, 'b')});
}

TEST_CASE("responses that never complete are given up, oldest first") {
    Responses found;
    for (std::uint64_t tssent = 1; tssent <= 1000; ++tssent) {
        found.add(encode_response(tssent, 0, 0, std::string(200, 'x'))[0]);
    }
    CHECK(found.texts.size() == 1000 - max_open_responses);
}

}  // namespace groundpipe::test
