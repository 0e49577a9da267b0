#include "base/digest.hpp"
#include "base/hex.hpp"
#include "base/text.hpp"
#include "capture/reader.hpp"
#include "cts1/encoder.hpp"
#include "framing/gateway.hpp"
#include "framing/kiss.hpp"
#include "support/support.hpp"

namespace groundpipe::test {
namespace {

struct Found {
    std::vector<Bytes> packets;
    std::vector<std::string> others;
};

Found read(std::string_view stream, Random& random) {
    Found found;
    const capture::Listener listener{
        [&](ByteView packet, const cts1::Origin&) { found.packets.push_back(to_bytes(packet)); },
        [&](const cts1::Record& record) {
            const auto* log = std::get_if<cts1::Log>(&record.body);
            const auto* response = std::get_if<cts1::Response>(&record.body);
            found.others.emplace_back(log != nullptr ? log->text : response != nullptr ? response->text : "damage");
        }};
    const auto reader = capture::make_reader(capture::Format::automatic, listener);
    random.in_pieces(stream, [&](std::string_view piece) { reader->feed(as_bytes(piece)); });
    reader->finish();
    return found;
}

std::string spaced(ByteView bytes) {
    std::string text;
    for (const std::uint8_t byte : bytes) {
        text += fmt::format("{:02x} ", byte);
    }
    return text;
}

std::string dump_rows(ByteView packet) {
    std::string rows;
    for (std::size_t at = 0; at < packet.size(); at += 16) {
        rows += fmt::format("{:04x}: {}\n", at,
                            spaced(packet.subspan(at, std::min<std::size_t>(16, packet.size() - at))));
    }
    return rows;
}

std::string hexdump(std::size_t size, const std::string& rows) {
    return fmt::format(
        "***** VERBOSE PDU DEBUG PRINT ******\n()\npdu length = {:10} bytes\npdu vector contents = \n{}********\n",
        size, rows);
}

std::string uart_dump(const Bytes& packet) {
    return fmt::format("AX100 Down [ANT1] ({}B, hex): {}\n", packet.size() - 4,
                       spaced(ByteView(packet).first(packet.size() - 4)));
}

}  // namespace

TEST_CASE("each format is detected and read, wherever the stream is cut") {
    const std::vector<std::string (*)(const Bytes&)> writers{
        [](const Bytes& packet) { return to_hex(packet) + "\n"; },
        [](const Bytes& packet) { return std::string(as_text(kiss::encode(packet))); },
        [](const Bytes& packet) { return "2026-05-28 17:35:42|" + uppered(to_hex(packet)) + "|1|Station\r\n"; },
        [](const Bytes& packet) { return R"({"data_base64":")" + to_base64(packet) + "\"}\n"; },
        [](const Bytes& packet) { return std::string(as_text(gateway::Layer().encode(packet)[0])); },
        [](const Bytes& packet) { return hexdump(packet.size(), dump_rows(packet)); },
    };
    for (const auto write : writers) {
        for_each_seed(30, [&](Random& random) {
            std::vector<Bytes> packets(5);
            std::string stream;
            for (Bytes& packet : packets) {
                stream += write(packet = cts1::encode_packet(cts1::PacketType::file_chunk,
                                                             random.bytes(random.between(4, 199))));
            }
            const Found found = read(stream, random);
            CHECK(found.packets == packets);
            CHECK(found.others.empty());
        });
    }
}

TEST_CASE("a log line can land at any character of a hex dump") {
    Random random(1);
    const Bytes packet = random.bytes(40);
    const std::string rows = dump_rows(packet);
    for (const char* intruder : {"correlate_access_code_tag_bb :debug: writing tag\n", "decode :info: 12 ab\n"}) {
        for (std::size_t at = 0; at < rows.size(); ++at) {
            CAPTURE(at);
            CHECK(read(hexdump(packet.size(), std::string(rows).insert(at, intruder)), random).packets ==
                  std::vector<Bytes>{packet});
        }
    }
}

TEST_CASE("KISS that is joined in mid-frame is still recognised") {
    Random random(1);
    const Bytes packet = cts1::encode_log("text");
    const Found found =
        read("tail of a log line\n\x11\x22\xC0" + std::string(as_text(kiss::encode(packet))), random);
    CHECK(found.packets == std::vector<Bytes>{packet});
    CHECK(found.others == std::vector<std::string>{"damage"});
}

TEST_CASE("on the debug UART, the text stands in for a cut log packet and for damaged parts") {
    Random random(1);
    const std::string line = "2026-08-18T170958Z [A:OBC:INFO]: " + std::string(220, 'x');
    const std::string text(200, 'y');
    const std::string fence(26, '=');
    const Found found =
        read(uart_dump(cts1::encode_log(line)) + line + "\n" + uart_dump(cts1::encode_response(9, 0, 0, text)[0]) +
                 "AX100 Down [ANT1] (33B, hex): C2 A2\n" + fence + "\n" + text + "\n" + fence + "\n",
             random);
    CHECK(found.packets.empty());
    CHECK(found.others == std::vector<std::string>{line, "damage", text});
}

}  // namespace groundpipe::test
