#include "base/hex.hpp"
#include "base/text.hpp"
#include "framing/bits.hpp"
#include "framing/csp.hpp"
#include "framing/fec.hpp"
#include "framing/gateway.hpp"
#include "framing/kiss.hpp"
#include "framing/stack.hpp"
#include "framing/unwrap.hpp"
#include "support/support.hpp"

namespace groundpipe::test {
namespace {

struct Collector {
    std::vector<Bytes> payloads;
    std::vector<std::string> faults;
    framing::Sink sink{[this](const framing::Frame& frame) { payloads.push_back(to_bytes(frame.payload)); },
                       [this](const std::string& fault) { faults.push_back(fault); }};
};

std::unique_ptr<framing::Layer> make_layer(std::string_view name) {
    if (name == "space-server") {
        return std::make_unique<space_server::Layer>(
            space_server::Options{.next_id = [id = 0]() mutable { return static_cast<std::uint8_t>(id++ % 244); }});
    }
    if (name == "csp") {
        return std::make_unique<csp::Layer>(csp::Options{.hmac = true, .crc = true, .hmac_key = {1, 2}});
    }
    if (name == "kiss") {
        return std::make_unique<kiss::Layer>();
    }
    if (name == "gateway") {
        return std::make_unique<gateway::Layer>();
    }
    return name == "ax100" ? std::unique_ptr<framing::Layer>(std::make_unique<ax100::Layer>())
                           : std::make_unique<ngham::Layer>();
}

framing::Stack make_stack(std::string_view names) {
    std::vector<std::unique_ptr<framing::Layer>> layers;
    for (const std::string_view name : split(names, ',')) {
        layers.push_back(make_layer(name));
    }
    return framing::Stack(std::move(layers));
}

}  // namespace

TEST_CASE("every stack gives its payloads back, wherever the stream is cut") {
    for (const std::string_view names : {"space-server", "kiss", "gateway", "ax100", "ngham", "csp,ax100",
                                         "space-server,kiss", "csp,kiss,gateway"}) {
        CAPTURE(names);
        for_each_seed(30, [&](Random& random) {
            framing::Stack stack = make_stack(names);
            std::vector<Bytes> payloads(8);
            Bytes stream;
            for (Bytes& payload : payloads) {
                payload = random.bytes(random.between(1, 200));
                for (const Bytes& frame : stack.encode(payload)) {
                    append(stream, frame);
                }
            }
            Collector found;
            random.in_pieces(as_text(stream),
                             [&](std::string_view piece) { stack.search(as_bytes(piece), found.sink); });
            stack.finish(found.sink);
            CHECK(found.payloads == payloads);
            CHECK(found.faults.empty());
        });
    }
}

TEST_CASE("a radio frame is found at any bit offset, through noise, sync errors and wrong bytes") {
    for (const std::string_view name : {"ax100", "ngham"}) {
        for_each_seed(100, [&](Random& random) {
            const auto layer = make_layer(name);
            const Bytes payload = random.bytes(random.between(1, 220));
            Bytes frame = layer->encode(payload)[0];
            frame[name == "ax100" ? 33 : 5] ^= 0x35U;
            for (std::size_t error = 0; error < 8; ++error) {
                frame[frame.size() - 2 - random.between(0, 30)] ^= 0xA1U;
            }
            std::string bits;
            for (const std::uint8_t noise : random.bytes(random.between(0, 300))) {
                bits += static_cast<char>(noise % 2);
            }
            for (const std::uint8_t byte : frame) {
                bits += fmt::format("{:08b}", byte);
            }
            Collector found;
            Bytes packed;
            random.in_pieces(bits, [&](std::string_view piece) {
                const std::size_t count = framing::pack_bits(as_bytes(piece), packed);
                layer->search_bits(packed, count, found.sink);
            });
            layer->finish(found.sink);
            CHECK(found.payloads == std::vector<Bytes>{payload});
        });
    }
}

TEST_CASE("errors that libfec places in the unsent padding are a failure") {
    // A longer codeword with its first byte cut off is one such error away from a valid one.
    for (const std::size_t parity : {16, 32}) {
        Bytes codeword(20, 0x5A);
        fec::append_parity(codeword, parity);
        CHECK(fec::correct(codeword, parity) == 0U);
        CHECK_FALSE(fec::correct(std::span(codeword).subspan(1), parity));
    }
}

TEST_CASE("fragments are joined once, however they are reordered, repeated and interleaved") {
    for_each_seed(100, [](Random& random) {
        const auto layer = make_layer("space-server");
        std::vector<Bytes> payloads(4);
        std::vector<Bytes> packets;
        for (Bytes& payload : payloads) {
            payload = random.bytes(random.between(1, 600));
            for (const Bytes& packet : layer->encode(payload)) {
                packets.insert(packets.end(), random.between(1, 3), packet);
            }
        }
        random.shuffle(packets);
        Collector found;
        for (const Bytes& packet : packets) {
            layer->decode(packet, found.sink);
        }
        layer->finish(found.sink);
        CHECK(std::is_permutation(found.payloads.begin(), found.payloads.end(), payloads.begin(), payloads.end()));
        CHECK(found.faults.empty());
    });
}

TEST_CASE("a TEL_ID that comes round again is a new message") {
    const auto layer = make_layer("space-server");
    Collector found;
    for (int count = 0; count < 600; ++count) {
        layer->decode(layer->encode(as_bytes("same"))[0], found.sink);
    }
    CHECK(found.payloads.size() == 600);
}

TEST_CASE("KISS survives runs of C0, a dangling escape and an endless frame") {
    kiss::Layer layer;
    Collector found;
    layer.search(Bytes(100'000, kiss::fend), found.sink);
    layer.search(parse_hex("0001dbc0"), found.sink);
    layer.search(Bytes(300'000, 0), found.sink);
    layer.search(parse_hex("c00002c000db"), found.sink);
    layer.finish(found.sink);
    CHECK(found.payloads == std::vector<Bytes>{{2}});
    CHECK(found.faults.size() == 3);
}

TEST_CASE("a payload is found inside layers that are not named") {
    const Bytes payload = to_bytes("CTS1+echo_back_args(" + std::string(100, 'x') + ")!");
    for (const std::string_view names : {"kiss", "ngham", "space-server", "space-server,kiss",
                                         "space-server,csp,ax100", "kiss,space-server,gateway"}) {
        framing::Unwrapper unwrapper;
        std::optional<Bytes> found;
        for (const Bytes& frame : make_stack(names).encode(payload)) {
            CHECK_FALSE(found);
            found = unwrapper.unwrap(frame);
        }
        CHECK(found == payload);
    }
}

}  // namespace groundpipe::test
