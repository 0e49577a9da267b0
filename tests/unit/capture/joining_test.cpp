// Streams that are joined in mid-frame, or that begin with noise.
#include "base/hex.hpp"
#include "cts1/encoder.hpp"
#include "framing/gateway.hpp"
#include "framing/kiss.hpp"
#include "framing/space_server.hpp"
#include "unit/capture/heard.hpp"

namespace groundpipe::test {
namespace {

using namespace std::string_literals;
using Writer = std::string (*)(const Bytes&);

const std::string log_line = "1797000000000+0000000000_T [A:EPS:INFO]: Battery 87 percent\n";

std::string as_kiss(const Bytes& packet) { return std::string(as_text(kiss::encode(packet))); }
std::string as_gateway(const Bytes& packet) { return std::string(as_text(gateway::Layer().encode(packet)[0])); }
std::string as_hex(const Bytes& packet) { return to_hex(packet) + "\n"; }

std::string as_server(const Bytes& packet) {
    std::string stream;
    for (const Bytes& fragment : space_server::encode({}, packet)) {
        stream += as_text(fragment);
    }
    return stream;
}

std::string as_server_in_kiss(const Bytes& packet) {
    std::string stream;
    for (const Bytes& fragment : space_server::encode({.order = std::endian::little}, packet)) {
        stream += as_kiss(fragment);
    }
    return stream;
}

std::string as_kiss_in_server(const Bytes& packet) { return as_server(kiss::encode(packet)); }

const std::vector<Writer> binary_formats{as_kiss, as_gateway, as_server, as_server_in_kiss, as_kiss_in_server};

std::string written(Writer write, const std::vector<Bytes>& packets) {
    std::string stream;
    for (const Bytes& packet : packets) {
        stream += write(packet);
    }
    return stream;
}

Bytes chunk_of(std::string_view data) {
    return cts1::encode_chunk({.layout = cts1::Layout::offset, .offset = 1950, .data = as_bytes(data)});
}

std::string noise(Random& random, std::size_t size) { return std::string(as_text(random.bytes(size))); }

std::vector<Bytes> some_packets(Random& random) {
    return {cts1::encode_response(random.between(1, 9999), 0, 0, "fine")[0],
            chunk_of(log_line + log_line + log_line), cts1::encode_log(log_line),
            chunk_of(noise(random, random.between(1, 195))), cts1::encode_response(7, 0, 0, "last")[0]};
}

// A full chunk of a log file, of random bytes, or of small numbers among zeros.
Bytes packet_to_cut(Random& random) {
    std::string data = noise(random, 195);
    const std::size_t kind = random.between(0, 2);
    if (kind == 0) {
        data = (log_line + log_line + log_line + log_line).substr(0, 195);
    } else if (kind == 1) {
        std::ranges::replace_if(data, [&](char) { return random.between(0, 7) != 0; }, '\0');
    }
    return chunk_of(data);
}

std::vector<Bytes> without_crcs(std::vector<Bytes> packets) {
    for (Bytes& packet : packets) {
        packet.resize(packet.size() - cts1::crc_size);
    }
    return packets;
}

}  // namespace

TEST_CASE("a binary stream that is joined at any byte costs the cut frame only") {
    for_each_seed(6, [](Random& random) {
        for (const Writer write : binary_formats) {
            const std::string cut = write(packet_to_cut(random));
            const std::vector<Bytes> packets = some_packets(random);
            for (std::size_t at = 3; at + 1 < cut.size(); ++at) {
                CAPTURE(at);
                const std::string stream = cut.substr(at) + written(write, packets);

                const Heard heard = hear(stream, random);

                CHECK(heard.packets == packets);
                CHECK(heard.intact_before_the_end == packets);
                CHECK_FALSE(heard.damage.empty());
                CHECK(heard == hear_at_once(stream));
            }
        }
    });
}

TEST_CASE("a link that breaks at any byte and comes back at any other costs the cut frames only") {
    for_each_seed(400, [](Random& random) {
        for (const Writer write : binary_formats) {
            const std::string first = write(packet_to_cut(random));
            const std::string second = write(packet_to_cut(random));
            const std::string gap = first.substr(0, random.between(0, first.size() / 2)) +
                                    second.substr(random.between(second.size() / 2, second.size()));
            std::vector<Bytes> packets = some_packets(random);
            const std::vector<Bytes> later = some_packets(random);
            const std::string stream = written(write, packets) + gap + written(write, later);
            packets.insert(packets.end(), later.begin(), later.end());

            const Heard heard = hear(stream, random);

            CHECK(heard.intact_before_the_end == packets);
            CHECK(heard.texts.empty());
            CHECK(heard == hear_at_once(stream));
        }
    });
}

TEST_CASE("noise before a stream is damage, and every packet after it is heard at once") {
    std::vector<Writer> formats = binary_formats;
    formats.push_back(as_hex);
    for_each_seed(60, [&](Random& random) {
        for (const Writer write : formats) {
            const std::vector<Bytes> packets = some_packets(random);
            const std::size_t size = random.between(0, 19) == 0 ? 70'000 : random.between(1, 600);
            const std::string stream = noise(random, size) + "\xFF" + written(write, packets);

            const Heard heard = hear(stream, random);

            CHECK(heard.packets == packets);
            CHECK(heard.intact_before_the_end == packets);
            CHECK_FALSE(heard.damage.empty());
            CHECK(heard == hear_at_once(stream));
        }
    });
}

TEST_CASE("a tail that looks like another format does not decide the format") {
    const std::vector<std::string> tails{
        log_line.substr(5) + log_line + "17970",
        "a\n0107d032\n0107d032\n01",
        "{\"action\":\"start\"}\n",
        "\xC2\xA2\x8A\0\x03text\n"s,
        "\0\0\0\0\x01\0\0\0\x01\x02"s,
        "\0\0\0\0\xFF\xFF\0\0"s,
        "\xFF\xFEt\0e\0"s,
        "\xFE\xFF",
        std::string(100, '\0'),
        "\xEA\x62\x7C",
    };
    Random random(1);
    for (const std::string& tail : tails) {
        for (const Writer write : binary_formats) {
            CAPTURE(tail);
            const std::vector<Bytes> packets = without_crcs(some_packets(random));
            const std::string cut = write == as_kiss ? tail + "\xC0" : tail;

            const Heard heard = hear(cut + written(write, packets), random);

            CHECK(heard.packets == packets);
            CHECK(heard.before_the_end == packets.size());
            CHECK(heard.texts.empty());
            CHECK(heard.damage.size() == 1);
        }
    }
}

TEST_CASE("frames take over from text that had been accepted, and its unfinished line is damage") {
    Random random(1);
    const std::vector<Bytes> packets = some_packets(random);

    const Heard heard = hear(log_line + "17970\xC0" + written(as_kiss, packets), random);

    CHECK(heard.packets == packets);
    CHECK(heard.texts.size() == 1);
    CHECK(heard.damage.size() == 1);
}

TEST_CASE("stray bytes before a text log cost none of its lines") {
    Random random(1);
    for (const std::string& stray :
         {"\xC0"s, "\xC0\0"s, "\xC0\xC0\0"s, "\0"s, "\xFF\xFE"s, "\x81x7"s, "\x81\r\n"s}) {
        CAPTURE(stray);

        const Heard heard = hear(fmt::format("{0}{1}{1}", stray, log_line), random);

        CHECK(heard.texts == std::vector<std::string>(2, log_line.substr(0, log_line.size() - 1)));
        CHECK(heard.damage.size() == 1);
    }
}

TEST_CASE("text that might be the inside of a frame is read once the link falls silent") {
    Hearer hearer;
    hearer.reader->feed(as_bytes("percent\n" + log_line));
    REQUIRE(hearer.heard.texts.empty());

    hearer.reader->idle();

    CHECK(hearer.heard.texts.size() == 2);
}

TEST_CASE("frames inside a downloaded file are not packets") {
    Random random(1);
    const Bytes inner = cts1::encode_log("x");
    const std::vector<Bytes> packets{chunk_of(as_kiss(inner) + as_gateway(inner) + as_hex(inner)),
                                     chunk_of(as_server(inner))};
    for (const Writer write : binary_formats) {
        const Heard heard = hear(written(write, packets), random);

        CHECK(heard.packets == packets);
        CHECK(heard.damage.empty());
    }
}

TEST_CASE("the end of a frame between two whole KISS frames is not a packet") {
    Random random(1);
    const Bytes packet = cts1::encode_log("x");

    const Heard heard = hear(as_kiss(packet) + "\0\0\0tail\xC0"s + as_kiss(packet), random);

    CHECK(heard.packets == std::vector<Bytes>(2, packet));
    CHECK(heard.damage.size() == 1);
}

TEST_CASE("another mission's frames are found after a tail that looks like text") {
    Random random(1);
    const std::vector<Bytes> packets{random.bytes(4), random.bytes(90), random.bytes(20)};

    const Heard kiss = hear("\n" + log_line + "\xC0" + written(as_kiss, packets), random);
    const Heard gateway = hear("\n" + log_line + written(as_gateway, packets), random);

    CHECK(kiss.packets == packets);
    CHECK(gateway.packets == packets);
}

TEST_CASE("another mission's frames are heard at once from the start of a stream") {
    Random random(1);
    const std::vector<Bytes> packets{random.bytes(40)};
    for (const Writer write : {as_kiss, as_gateway, as_hex}) {
        const Heard heard = hear(written(write, packets), random);

        CHECK(heard.packets == packets);
        CHECK(heard.before_the_end == 1);
    }
}

TEST_CASE("any mixture of frames, text and noise reads the same however it is cut") {
    for_each_seed(300, [](Random& random) {
        const Bytes packet = cts1::encode_log("x");
        const Bytes other = random.bytes(random.between(1, 30));
        const std::vector<std::string> pieces{as_kiss(packet), as_gateway(packet), as_server(packet),
                                              as_hex(packet),  as_kiss(other),     as_gateway(other),
                                              as_hex(other),   log_line,           "\xC0",
                                              "\0\0\0\0"s,     "\xFF\xFE",         "\r\n",
                                              noise(random, 9)};
        std::string stream;
        for (int count = 0; count < 12; ++count) {
            const std::string& piece = pieces[random.between(0, pieces.size() - 1)];
            const std::size_t cut = random.between(0, piece.size());
            const std::array<std::string, 4> forms{piece, piece, piece.substr(cut), piece.substr(0, cut)};
            stream += forms[random.between(0, forms.size() - 1)];
        }

        const Heard heard = hear(stream, random);

        CHECK(heard == hear_at_once(stream));
    });
}

}  // namespace groundpipe::test
