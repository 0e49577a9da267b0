// The fuzz targets for mission files, their layers and their conditions.
#include "base/hex.hpp"
#include "capture/layered.hpp"
#include "framing/kiss.hpp"
#include "fuzz.hpp"
#include "sim/stand_in.hpp"
#include "support/counted.hpp"

namespace groundpipe::fuzz {
namespace {

dictionary::Dictionary& definitions() {
    static dictionary::Dictionary dictionary;
    if (dictionary.packets(dictionary::Kind::command).empty()) {
        dictionary.add_text("fuzz", test::counted_definitions);
    }
    return dictionary;
}

// Every packet that a downlink in these layers gives, when it comes in pieces of `step` bytes.
std::vector<Bytes> read_packets(missions::Satellite& satellite, capture::Format format, Input input,
                                std::size_t step) {
    std::vector<Bytes> packets;
    capture::Listener listener;
    listener.packet = [&](ByteView bytes, const capture::Origin&) {
        static_cast<void>(satellite.packets().find(bytes, true));
        packets.push_back(to_bytes(bytes));
    };
    listener.record = [](const cts1::Record&) {};
    const auto reader =
        open_downlink(satellite.mission().downlink, format, satellite.context(framing::Side::ground),
                      satellite.packets(), listener, false);
    for (std::size_t at = 0; at < input.size(); at += step) {
        reader->feed(as_bytes(input.substr(at, step)));
    }
    reader->finish();
    return packets;
}

// What the ground sends, the satellite's side of the same layers reads.
std::vector<Bytes> carry(const framing::Layering& layering, ByteView payload) {
    std::vector<Bytes> payloads;
    const framing::Sink sink{[&](const framing::Frame& frame) { payloads.push_back(to_bytes(frame.payload)); },
                             [](const std::string&) {}};
    const auto satellite = layering.make({.side = framing::Side::satellite});
    for (const Bytes& frame : layering.make({})->encode(payload)) {
        satellite->search(frame, sink);
    }
    satellite->finish(sink);
    return payloads;
}

}  // namespace

// A mission file, then after a ~ bytes for its stand-in and its downlink.
void fuzz_mission(Input input) {
    attempt([&] {
        missions::Satellite satellite(missions::parse_mission(take_until(input, '~'), "fuzz"), definitions(), {});
        read_packets(satellite, capture::Format::automatic, input, input.size());
        sim::StandIn stand_in(satellite, {.complain = [](const std::string&) {}}, {});
        for (const Bytes& frame : satellite.mission().uplink.layering.make({})->encode(Bytes{2, 7})) {
            stand_in.uplink(frame, now);
        }
        stand_in.uplink(as_bytes(input), now);
        const Bytes answers = stand_in.downlink(now + 2000);
        read_packets(satellite, capture::Format::automatic, as_text(answers), answers.size());
    });
}

// COSMOS protocols, one a line, then after a ~ a stream. With no protocol, the stream is of space packets.
void fuzz_protocols(Input input) {
    missions::Mission mission;
    framing::Layering& layering = mission.downlink.layering;
    for_each_line(take_until(input, '~'), [&](const Line& line) {
        layering.options["cosmos"].add("protocol", std::string(line.text), "fuzz");
    });
    const bool has_protocols = !layering.options.empty();
    if (has_protocols) {
        layering.add("cosmos");
        mission.downlink.is_known = true;
    }
    missions::Satellite satellite(mission, definitions(), {});
    attempt([&] {
        const capture::Format format = has_protocols ? capture::Format::raw : capture::Format::ccsds;
        read_packets(satellite, format, input, 7);
        read_packets(satellite, format, input, input.size());
    });
    attempt([&] { return carry(layering, as_bytes(input)); });
}

// AX.25 and HDLC: any payload arrives whole, and any stream gives the same frames however it is cut.
void fuzz_packet_radio(Input input) {
    const unsigned mode = take_byte(input);
    missions::Mission mission;
    mission.downlink.is_known = true;
    framing::Layering& layering = mission.downlink.layering;
    layering.add("ax25");
    layering.add(mode % 2 == 0 ? "hdlc" : "kiss");
    layering.options["ax25"].add("from", "N0CALL", "fuzz");
    layering.options["ax25"].add("to", "SAT-1", "fuzz");
    layering.options["hdlc"].add("g3ruh", mode / 2 % 2 == 0 ? "true" : "false", "fuzz");
    attempt([&] { require(carry(layering, as_bytes(input)) == std::vector<Bytes>{to_bytes(input)}); });

    missions::Satellite satellite(mission, definitions(), {});
    const capture::Format format = mode % 2 == 0 ? capture::Format::packed_bits : capture::Format::kiss;
    require(read_packets(satellite, format, input, input.size()) == read_packets(satellite, format, input, 7));
    const std::string line = to_hex(as_bytes(input)) + "\n";
    read_packets(satellite, capture::Format::hex, line, line.size());
    attempt([&] {
        layering.options["ax25"].add("via", std::string(input), "fuzz");
        return carry(layering, Bytes{1});
    });
}

// A condition, then after a ~ the downlink that a sender hears, a packet after each byte of length.
void fuzz_conditions(Input input) {
    const Input condition = take_until(input, '~');
    attempt([&] {
        const missions::Expectation expectation(condition, definitions());
        if (expectation.packet() != nullptr && expectation.parameter().empty() &&
            expectation.test() != missions::Test::rises && expectation.holds(as_bytes(input))) {
            require(is_utf8(expectation.describe(as_bytes(input))));
        }
    });
    test::CountedMission mission(condition.size() % 2 == 0 ? test::by_counters : test::by_packets);
    pass::Ledger ledger;
    pass::Sender sender(
        mission.complete({.until = now + 30'000, .timeout = 300}), ledger, [](const pass::Event&) {}, now);
    for (pass::Message& message : mission.messages("0201\n01\n0202\n")) {
        sender.add(std::move(message));
    }
    sender.end_of_input();
    std::map<Bytes, unsigned> sent;
    for (Millis time = now; !sender.done(); time += 100) {
        if (const auto frame = sender.next(time)) {
            // Only PING is repeatable.
            require(++sent[to_bytes(*frame)] == 1 || frame->size() == 1);
            sender.written(time);
        }
        const unsigned size = take_byte(input) % 5;
        const Input packet = input.substr(0, size);
        input.remove_prefix(packet.size());
        sender.receive(packet.empty() ? Bytes{} : kiss::encode(as_bytes(packet)), time);
    }
    require(!pass::Summary(sender).headline.empty());
}

}  // namespace groundpipe::fuzz
