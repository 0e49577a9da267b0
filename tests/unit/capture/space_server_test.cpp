// Space Server packets in the downlink.
#include "framing/space_server.hpp"

#include "base/hex.hpp"
#include "base/text.hpp"
#include "cts1/encoder.hpp"
#include "framing/kiss.hpp"
#include "unit/capture/heard.hpp"

namespace groundpipe::test {
namespace {

// It fills three fragments.
Bytes long_packet(char letter) { return cts1::encode_log(std::string(190, letter)); }

Bytes without_crc(const Bytes& packet) { return to_bytes(ByteView(packet).first(packet.size() - cts1::crc_size)); }

std::string hex_lines(const std::vector<Bytes>& packets) {
    std::string lines;
    for (const Bytes& packet : packets) {
        lines += to_hex(packet) + "\n";
    }
    return lines;
}

}  // namespace

TEST_CASE("a packet that Space Server brings twice under one TEL_ID is heard twice") {
    const std::string once = hex_lines(space_server::encode({}, long_packet('a')));

    const Heard heard = hear_at_once(once + once);

    CHECK(heard.packets == std::vector<Bytes>(2, long_packet('a')));
    CHECK(heard.damage.empty());
}

TEST_CASE("a lost fragment is reported, and the next message under that TEL_ID does not fill the gap") {
    const Bytes next = without_crc(long_packet('b'));
    for (std::ptrdiff_t lost = 0; lost < 3; ++lost) {
        std::vector<Bytes> fragments = space_server::encode({}, without_crc(long_packet('a')));
        fragments.erase(fragments.begin() + lost);

        const Heard heard = hear_at_once(hex_lines(fragments) + hex_lines(space_server::encode({}, next)));

        CHECK(heard.packets == std::vector<Bytes>{next});
        REQUIRE(heard.damage.size() == 1);
        CHECK(contains(heard.damage[0], "missing fragment " + std::to_string(lost + 1) + " of 3"));
    }
}

TEST_CASE("fragments in any order make a packet whose CRC is good") {
    for_each_seed(20, [](Random& random) {
        std::vector<Bytes> fragments = space_server::encode({}, long_packet('a'));
        random.shuffle(fragments);

        const Heard heard = hear_at_once(hex_lines(fragments));

        CHECK(heard.packets == std::vector<Bytes>{long_packet('a')});
        CHECK(heard.damage.empty());
    });
}

TEST_CASE("a message of Space Server's own is reported") {
    const auto fragments = space_server::encode({.type = 103}, as_bytes("no such file"));

    const Heard heard = hear_at_once(hex_lines(fragments));

    CHECK(heard.packets.empty());
    REQUIRE(heard.damage.size() == 1);
    CHECK(contains(heard.damage[0], "TYPE 103: 'no such file'"));
}

TEST_CASE("passthrough messages may cut a KISS stream anywhere") {
    const Bytes packet = cts1::encode_log("text");
    Bytes stream = kiss::encode(packet);
    append(stream, kiss::encode(packet));
    for (std::size_t at = 1; at < stream.size(); ++at) {
        CAPTURE(at);
        const std::string first = hex_lines(space_server::encode({}, kiss::encode(packet)));
        const std::string head = hex_lines(space_server::encode({}, ByteView(stream).first(at)));
        const std::string tail = hex_lines(space_server::encode({}, ByteView(stream).subspan(at)));

        const Heard heard = hear_at_once(fmt::format("{}{}{}", first, head, tail));

        CHECK(heard.packets == std::vector<Bytes>(3, packet));
        CHECK(heard.damage.empty());
    }
}

TEST_CASE("a packet that only resembles Space Server's is unchanged") {
    Bytes lookalike = space_server::encode({}, as_bytes("data"))[0];
    lookalike[20] = 1;

    const Heard heard = hear_at_once(as_text(kiss::encode(lookalike)));

    CHECK(heard.packets == std::vector<Bytes>{lookalike});
    CHECK(heard.damage.empty());
}

}  // namespace groundpipe::test
