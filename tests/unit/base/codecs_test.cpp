#include "base/crc.hpp"
#include "base/digest.hpp"
#include "base/hex.hpp"
#include "base/json_reader.hpp"
#include "base/json_writer.hpp"
#include "base/text.hpp"
#include "support/support.hpp"

namespace groundpipe::test {

TEST_CASE("CRCs give their published check values") {
    CHECK(crc32c(as_bytes("123456789")) == 0xE3069283);
    CHECK(portable::crc32c(as_bytes("123456789")) == 0xE3069283);
    CHECK(crc16_x25(as_bytes("123456789")) == 0x906E);
}

TEST_CASE("a CRC that is one byte off is told from unrelated bytes") {
    for_each_seed(300, [](Random& random) {
        Bytes bytes = random.bytes(random.between(1, 200));
        const std::uint32_t crc = crc32c(bytes);
        CHECK(crc32c_one_byte_off(bytes, crc ^ 0x00410000U));
        CHECK_FALSE(crc32c_one_byte_off(random.bytes(50), crc));
        bytes[random.between(0, bytes.size() - 1)] ^= static_cast<std::uint8_t>(random.between(1, 255));
        CHECK(crc32c_one_byte_off(bytes, crc));
    });
}

TEST_CASE("the fast paths equal the portable ones") {
    for_each_seed(2000, [](Random& random) {
        Bytes bytes = random.bytes(random.between(1, 120));
        CHECK(crc32c(bytes) == portable::crc32c(bytes));

        std::string hex(2 * bytes.size(), ' ');
        portable::write_hex(hex.data(), bytes);
        CHECK(to_hex(bytes) == hex);
        CHECK(parse_hex(uppered(hex)) == bytes);
        hex[random.between(0, hex.size() - 1)] = static_cast<char>(bytes[0]);
        Bytes scratch(bytes.size());
        CHECK(read_hex(hex, scratch.data()) == portable::read_hex(hex, scratch.data()));

        for (std::uint8_t& byte : bytes) {
            byte = random.between(0, 20) == 0 ? byte : static_cast<std::uint8_t>('a' + byte % 26);
        }
        std::string fast(6 * bytes.size() + 34, ' ');
        std::string slow = fast;
        fast.resize(write_json_string(fast.data(), as_text(bytes)) - fast.data());
        slow.resize(portable::write_json_string(slow.data(), as_text(bytes)) - slow.data());
        CHECK(fast == slow);
        CHECK(JsonParser().parse_object("{\"a\":" + fast + "}") != nullptr);
    });
}

TEST_CASE("decimal output equals the standard library's") {
    for_each_seed(3000, [](Random& random) {
        const std::uint64_t value = load_le<std::uint64_t>(random.bytes(8)) >> random.between(0, 63);
        for (const std::uint64_t each : {value, value / 100'000'000 * 100'000'000}) {
            std::string text(decimal_room, ' ');
            CHECK(std::string(text.data(), write_decimal(text.data(), each, true)) == "-" + std::to_string(each));
        }
    });
}

TEST_CASE("hex faults name the column") {
    CHECK(parse_hex("C2 a2\t8A") == Bytes{0xC2, 0xA2, 0x8A});
    CHECK(error_of([] { return parse_hex("c2g2"); }) == "'g' at column 3 is not a hex digit");
    CHECK(contains(error_of([] { return parse_hex("c2a"); }), "odd number"));
    CHECK(contains(error_of([] { return parse_hex("c 2"); }), "odd number"));
}

TEST_CASE("JSON keeps 64-bit integers and replaces bad UTF-8") {
    Buffer out;
    JsonWriter(out)
        .open()
        .field("n", UINT64_MAX)
        .field("s", "\xF0\x9F\"\x1b\xC2\x9B\xC3\xA9")
        .field("d", 2.0)
        .key("e")
        .open_array()
        .close_array()
        .end_line();
    CHECK(out.view() ==
          "{\"n\":18446744073709551615,\"s\":\"\uFFFD\uFFFD\\\"\\u001b\\u009b\u00e9\",\"d\":2.0,\"e\":[]}\n");
    CHECK((*JsonParser().parse_object(out.view()))["n"].count() == UINT64_MAX);
}

TEST_CASE("base64 follows RFC 4648") {
    CHECK(to_base64(as_bytes("foob")) == "Zm9vYg==");
    CHECK(parse_base64("Zm9vYmE=") == to_bytes("fooba"));
    CHECK(parse_base64("-_-_") == parse_base64("+/+/"));
    CHECK_FALSE(parse_base64("Zm9vYg"));
    CHECK_FALSE(parse_base64("Zm=vYg=="));
}

}  // namespace groundpipe::test
