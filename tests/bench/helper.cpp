// Generates the benchmark's data, and runs the bare libfec loops that deframing is measured against.
#include <algorithm>
#include <numeric>
#include <random>

#include "base/digest.hpp"
#include "base/hex.hpp"
#include "base/text.hpp"
#include "cli/streams.hpp"
#include "cts1/encoder.hpp"
#include "dictionary/packing.hpp"
#include "framing/ax100.hpp"
#include "framing/fec.hpp"
#include "framing/kiss.hpp"
#include "framing/ngham.hpp"
#include "missions/missions.hpp"
#include "pass/send/journal.hpp"

extern "C" {
#include <fec.h>
}

namespace {

using namespace groundpipe;

constexpr Millis start_time = 1'797'744'272'509;
constexpr std::size_t frame_payload = 188;
std::mt19937_64 generator(1);

Bytes random_bytes(std::size_t count) {
    Bytes bytes(count);
    std::generate(bytes.begin(), bytes.end(), [] { return static_cast<std::uint8_t>(generator()); });
    return bytes;
}

std::string random_text(std::size_t shortest, std::size_t longest) {
    constexpr std::string_view alphabet = "abcdefghijklmnopqrstuvwxyz_0123456789 ABCDEFGHIJ.,:'{}     eeee\"";
    std::string text(shortest + generator() % (longest - shortest), ' ');
    std::generate(text.begin(), text.end(), [&] { return alphabet[generator() % alphabet.size()]; });
    return text;
}

// Random readings, with states that exist; one in five is an extended beacon.
Bytes random_beacon(dictionary::Dictionary& dictionary, std::size_t index) {
    const auto& layout =
        *dictionary.find(dictionary::Kind::telemetry, "CTS1", generator() % 5 == 0 ? "extended" : "basic");
    Bytes bytes = random_bytes(layout.size());
    for (const dictionary::Item& item : layout.items) {
        if (!item.id.is_null() || !item.states.empty()) {
            pack(item, item.states.empty() ? item.id : item.states[generator() % item.states.size()].value, bytes);
        } else if (item.type == dictionary::Type::string) {
            pack(item, random_text(1, item.bit_size / 8), bytes);
        }
    }
    pack(layout.item("unix_epoch_time_ms"), dictionary::Integer{start_time + index}, bytes);
    return cts1::encode_packet(cts1::PacketType{bytes[0]}, ByteView(bytes).subspan(1));
}

// Half logs, a fifth beacons, and the rest responses and chunks.
void write_mix(std::size_t count, bool as_kiss, cli::Output& output) {
    dictionary::Dictionary dictionary;
    add_telemetry(Mission::cts1, dictionary);
    std::uint32_t offset = 0;
    for (std::size_t written = 0; written < count;) {
        std::vector<Bytes> packets;
        if (const std::size_t kind = generator() % 20; kind < 10) {
            packets = {cts1::encode_log(
                fmt::format("{}+{:010}_E [A:OBC:INFO]: {}", start_time, written, random_text(20, 120)))};
        } else if (kind < 14) {
            packets = {random_beacon(dictionary, written)};
        } else if (kind < 17) {
            packets = cts1::encode_response(start_time + written, 0, 12, random_text(10, 220));
        } else {
            packets = {
                cts1::encode_chunk({.layout = cts1::Layout::offset, .offset = offset, .data = random_bytes(195)})};
            offset = (offset + 195) % 975'000;
        }
        for (const Bytes& packet : packets) {
            as_kiss ? output.buffer().append(as_text(kiss::encode(packet))) : output.line(to_hex(packet));
            ++written;
        }
        output.flush_if_full();
    }
}

void write_chunks(std::size_t count, cli::Output& output) {
    const Bytes file = random_bytes(195 * count);
    std::vector<std::uint32_t> order(count);
    std::iota(order.begin(), order.end(), 0);
    std::shuffle(order.begin(), order.end(), generator);
    for (const std::uint32_t index : order) {
        output.line(to_hex(cts1::encode_chunk({.layout = cts1::Layout::offset,
                                               .offset = 195 * index,
                                               .data = ByteView(file).subspan(195 * index, 195)})));
        output.flush_if_full();
    }
    const std::string hash = fmt::format(R"({{"sha256":"{0}","offset":0,"length":{1},"file_size": {1}}})",
                                         to_hex(sha256(file)), file.size());
    output.line(to_hex(cts1::encode_response(start_time, 0, 0, hash)[0]));
}

// Each file comes as the blob sends it: the response, five chunks and the closing line.
void write_files(std::size_t count, cli::Output& output) {
    constexpr std::uint32_t size = 900;
    for (std::size_t index = 0; index < count; ++index) {
        const Bytes file = random_bytes(size);
        const std::string answer = fmt::format(
            R"({{"action":"bulk_downlink_start_v2","file":"{0}.bin","file_size":{1},"sha256":"{2}","offset":0,"length":{1}}})",
            index, size, to_hex(sha256(file)));
        for (const Bytes& packet : cts1::encode_response(start_time + index, 0, 0, answer)) {
            output.line(to_hex(packet));
        }
        for (std::uint32_t offset = 0; offset < size; offset += 195) {
            const ByteView data = ByteView(file).subspan(offset, std::min(195U, size - offset));
            output.line(
                to_hex(cts1::encode_chunk({.layout = cts1::Layout::offset, .offset = offset, .data = data})));
        }
        output.line(to_hex(cts1::encode_log(
            fmt::format("{}+{:010}_E [A:LFS:INFO]: {}{} bytes (5 packets) downlinked. File: {}.bin", start_time,
                        index, cts1::download_complete_message, size, index))));
        output.flush_if_full();
    }
}

void write_journal(std::size_t count, cli::Output& output) {
    JsonWriter json(output.buffer());
    for (std::uint64_t tssent = start_time; tssent < start_time + count; ++tssent) {
        pass::Event event{pass::Event::Kind::send,
                          start_time,
                          "run",
                          to_hex(random_bytes(12)),
                          fmt::format("CTS1+hello_world()@tssent={}!", tssent),
                          tssent,
                          0,
                          pass::Status::ok,
                          0,
                          "Hello, world"};
        write_event(json, event);
        event.kind = pass::Event::Kind::status;
        write_event(json, event);
        output.flush_if_full();
    }
}

// One frame in four has four wrong bytes.
void write_frames(framing::Layer& layer, std::size_t count, cli::Output& output) {
    for (std::size_t index = 0; index < count; ++index) {
        Bytes frame = layer.encode(random_bytes(frame_payload))[0];
        for (int error = 0; error < 4 && index % 4 == 0; ++error) {
            frame[50 + generator() % 150] ^= 0x55U;
        }
        output.buffer().append(as_text(frame));
        output.flush_if_full();
    }
}

// Knows where each codeword is, and does nothing but undo the randomiser and decode.
int run_libfec(const std::string& path, std::size_t before, std::size_t codeword, std::size_t after) {
    std::string stream = File::open_input(path).read_all(1U << 30U);
    int failures = 0;
    for (std::size_t at = before; at + codeword <= stream.size(); at += before + codeword + after) {
        auto* bytes = reinterpret_cast<std::uint8_t*>(&stream[at]);
        fec::randomize({bytes, codeword});
        failures += decode_rs_8(bytes, nullptr, 0, static_cast<int>(fec::max_codeword - codeword)) < 0 ? 1 : 0;
    }
    return failures > 0 ? 1 : 0;
}

int run(std::string_view mode, const std::string& argument) {
    if (consume(mode, "libfec-")) {
        return mode == "ax100" ? run_libfec(argument, 39, frame_payload + 32, 1)
                               : run_libfec(argument, 11, frame_payload + 35, 0);
    }
    const std::size_t count = std::stoul(argument);
    cli::Output output;
    if (mode == "hex" || mode == "kiss") {
        write_mix(count, mode == "kiss", output);
    } else if (mode == "chunks" || mode == "journal") {
        (mode == "chunks" ? write_chunks : write_journal)(count, output);
    } else if (mode == "files") {
        write_files(count, output);
    } else if (ax100::Layer ax100; mode == "ax100") {
        write_frames(ax100, count, output);
    } else {
        ngham::Layer ngham;
        write_frames(ngham, count, output);
    }
    output.flush();
    return 0;
}

}  // namespace

int main(int argc, char** argv) try {
    return argc == 3 ? run(argv[1], argv[2]) : 2;
} catch (const std::exception& fault) {
    std::fprintf(stderr, "bench-helper: %s\n", fault.what());
    return 1;
}
