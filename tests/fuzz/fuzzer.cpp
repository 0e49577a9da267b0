// One libFuzzer program for every parser; FUZZ_TARGET names the one to run. A refusal is a correct result.
#include <algorithm>
#include <cstdlib>
#include <map>

#include "base/digest.hpp"
#include "base/hex.hpp"
#include "base/text.hpp"
#include "cts1/encoder.hpp"
#include "dictionary/describe.hpp"
#include "framing/bits.hpp"
#include "framing/csp.hpp"
#include "framing/gateway.hpp"
#include "framing/kiss.hpp"
#include "fuzz.hpp"
#include "pass/files/assembler.hpp"
#include "pass/files/request.hpp"
#include "pass/plan/composer.hpp"
#include "pass/plan/review.hpp"
#include "pass/records/views.hpp"
#include "pass/send/journal.hpp"
#include "pass/send/report.hpp"
#include "pass/send/summary.hpp"
#include "sim/satellite.hpp"

namespace {

using namespace groundpipe;
using namespace fuzz;

dictionary::Dictionary& built_in(Mission mission) {
    static std::map<Mission, dictionary::Dictionary> loaded;
    const auto [slot, fresh] = loaded.try_emplace(mission);
    if (fresh) {
        add_commands(mission, slot->second);
        add_telemetry(mission, slot->second);
    }
    return slot->second;
}

// Decodes in pieces of `step` bytes. Every record must be JSON, and go through each view.
std::string decode(dictionary::Dictionary& dictionary, const pass::InterpreterOptions& options,
                   capture::Format format, Input input, std::size_t step) {
    Buffer record;
    Buffer shown;
    std::string all;
    JsonParser parser;
    const std::array views{pass::make_text_view({}, false), pass::make_csv_view({"text", "hex"}, shown),
                           pass::make_json_view({"csp.src", "uptime_ms"})};
    pass::Interpreter interpreter(dictionary, options, record, [&] {
        const JsonValue* json = parser.parse_object(record.view());
        require(json != nullptr);
        for (const auto& view : views) {
            view->write(*json, shown);
        }
        attempt([&] { return pass::read_evidence(*json); });
        all += record.view();
        record.clear();
    });
    const auto reader = capture::make_reader(format, interpreter.listener());
    for (std::size_t at = 0; at < input.size(); at += step) {
        reader->feed(as_bytes(input.substr(at, step)));
    }
    reader->finish();
    interpreter.finish();
    require(
        std::none_of(shown.view().begin(), shown.view().end(), [](char c) { return is_control(c) && c != '\n'; }));
    return all;
}

// Encodings, lines, times, hex, base64 and JSON text.
void fuzz_text(Input input) {
    for_each_line(input, [](const Line& line) {
        attempt([&] { return format_time(parse_time(line.text, now)); });
        attempt([&] { return format_duration(parse_duration(line.text)); });
        attempt([&] { return parse_hex(strip_comment(line.text)); });
        attempt([&] { return parse_base64(line.text); });
        require(is_utf8(printable(line.text)));
    });
    std::string fast(6 * input.size() + 34, ' ');
    std::string slow = fast;
    require(Input(fast.data(), write_json_string(fast.data(), input)) ==
            Input(slow.data(), portable::write_json_string(slow.data(), input)));
    require(is_utf8(pass::safe_path(input)) && !contains("/" + pass::safe_path(input), "/."));
}

// Every capture format, and the same result however the stream is cut.
void fuzz_capture(Input input) {
    const auto format = static_cast<capture::Format>(take_byte(input) % 9);
    const auto run = [&](std::size_t step) { return decode(built_in(Mission::cts1), {}, format, input, step); };
    require(run(input.size()) == run(7));
}

// Downlink packets, with the header and often the CRC supplied so that their content is reached.
void fuzz_packets(Input input) {
    const unsigned mode = take_byte(input);
    const Mission mission = mode % 8 == 7 ? Mission::floripasat_flight : Mission::cts1;
    std::string stream;
    while (!input.empty()) {
        const unsigned size = take_byte(input);
        const auto type = static_cast<cts1::PacketType>(take_byte(input));
        const Bytes packet = cts1::encode_packet(type, as_bytes(input.substr(0, size)));
        stream += as_text(kiss::encode(ByteView(packet)
                                           .first(packet.size() - mode % 2 * cts1::crc_size)
                                           .subspan(mission == Mission::cts1 ? 0 : 4)));
        input.remove_prefix(std::min<std::size_t>(size, input.size()));
    }
    decode(built_in(mission), {.mission = mode % 8 > 5 ? std::optional(mission) : std::nullopt},
           capture::Format::kiss, stream, stream.size());
}

void fuzz_frames(Input input) {
    const unsigned mode = take_byte(input);
    space_server::Layer space_server;
    kiss::Layer kiss;
    gateway::Layer gateway;
    csp::Layer csp({.crc = true});
    ax100::Layer ax100({.reed_solomon = mode % 16 < 8});
    ngham::Layer ngham({.crc_only = true});
    framing::Layer& layer =
        *std::array<framing::Layer*, 6>{&space_server, &kiss, &gateway, &csp, &ax100, &ngham}[mode % 6];
    std::vector<Bytes> payloads;
    const framing::Sink sink{[&](const framing::Frame& frame) { payloads.push_back(to_bytes(frame.payload)); },
                             [](const std::string&) {}};
    attempt([&] {
        for (const Bytes& frame : layer.encode(as_bytes(input))) {
            layer.decode(frame, sink);
        }
        require(payloads == std::vector<Bytes>{to_bytes(input)});
    });
    layer.search(as_bytes(input.substr(0, mode)), sink);
    layer.search(as_bytes(input.substr(std::min<std::size_t>(mode, input.size()))), sink);
    layer.finish(sink);
    attempt([&] {
        Bytes bits;
        const std::size_t count = framing::pack_bits(as_bytes(input), bits);
        layer.search_bits(bits, count, sink);
    });
    attempt([&] { return framing::Unwrapper().unwrap(as_bytes(input)); });
}

std::string build(dictionary::Dictionary& dictionary, Mission mission, Input plan) {
    pass::ComposerOptions options{
        .mission = mission, .now = now, .first_tssent = now, .aos = now, .hazardous_ok = true, .key = [] {
            return to_bytes("key");
        }};
    options.build.supply = [](Input) { return "PY0EFS"; };
    pass::Composer composer(dictionary, options);
    Buffer out;
    const auto fault = [&](std::size_t line, const std::string& text) { composer.faults.push_back({line, text}); };
    attempt([&] {
        pass::PlanReader reader("fuzz", {[&](const pass::PlanRow& row) { composer.add(row); }, fault, fault});
        reader.feed(plan);
        reader.finish();
        composer.finish(out, [] {});
    });
    return std::string(out.view());
}

// Text and CSV plans, and built commands. What tc-build makes, tc-check must accept.
void fuzz_plans(Input input) {
    const auto mission = static_cast<Mission>(take_byte(input) % 3);
    const std::string built = build(built_in(mission), mission, input);
    cts1::Catalogue catalogue(built_in(mission), pass::dialect_of(mission));
    for_each_line(is_floripasat(mission) ? "" : built, [&](const Line& line) {
        require(strip_comment(line.text) == line.text &&
                pass::Review(catalogue, to_bytes("key"), now).check(line.text, 1).ok());
    });
    pass::Review review(catalogue, {}, now);
    for_each_line(input,
                  [&](const Line& line) { require(!review.check(line.text, line.number).as_text().empty()); });
}

// Definitions, then after a ~ the commands to build, then after another a packet to decode.
void fuzz_definitions(Input input) {
    dictionary::Dictionary dictionary;
    dictionary.add_text("fuzz", take_until(input, '~'));
    attempt([&] {
        for (const auto kind : {dictionary::Kind::command, dictionary::Kind::telemetry}) {
            for (const dictionary::Packet* packet : dictionary.packets(kind)) {
                const bool uses_ruby =
                    std::any_of(packet->items.begin(), packet->items.end(), [](const dictionary::Item& item) {
                        return std::holds_alternative<dictionary::RubyConversion>(item.read_conversion) ||
                               std::holds_alternative<dictionary::RubyConversion>(item.write_conversion);
                    });
                // Ruby would run the input, and huge packets only cost time.
                if (uses_ruby || packet->size() > 4096 || describe(*packet).empty()) {
                    return;
                }
            }
        }
        build(dictionary, Mission::cts1, take_until(input, '~'));
        for (const auto form : {dictionary::Form::raw, dictionary::Form::converted, dictionary::Form::with_units}) {
            decode(dictionary, {.target = "T", .form = form}, capture::Format::raw, input, input.size());
        }
    });
}

// The journal, the index of downloads, and the records that update them.
void fuzz_state(Input input) {
    pass::Ledger ledger;
    JsonParser parser;
    for_each_line(input,
                  [&](const Line& line) { attempt([&] { return pass::apply_line(line.text, parser, ledger); }); });
    pass::Updater updater(ledger);
    for_each_line(input, [&](const Line& line) {
        if (const JsonValue* record = parser.parse_object(line.text)) {
            attempt([&] { return updater.take(*record, now); });
            attempt([&] { return pass::read_evidence(*record); });
        }
    });
    for (const pass::Entry& entry : ledger.entries()) {
        require(is_utf8(describe_entry(entry)));
    }
    attempt([&] {
        std::list<pass::Download> downloads;
        std::vector<pass::Claim> claims;
        const std::uint64_t last_id = pass::read_index(input, downloads, claims);
        require(is_utf8(pass::write_index(last_id, downloads, claims)));
        for (const pass::Download& download : downloads) {
            require(!pass::request_plan(download, false).empty() || download.size().has_value());
        }
    });
}

// The input of tc-send, sent to the simulator, with the answers and the input itself as the downlink.
void fuzz_uplink(Input input) {
    const unsigned mode = take_byte(input);
    const Mission mission = mode % 2 == 0 ? Mission::cts1 : Mission::cts1_flight;
    sim::Computer computer(built_in(mission), pass::dialect_of(mission), {.poll = 100}, now);
    sim::Satellite satellite(computer, {.loss = 0.2});
    pass::Ledger ledger;
    pass::Sender sender(
        {.needs_guard = mode % 2 != 0,
         .gap = 0,
         .repeat = mode / 16 % 2 + 1,
         .until = now + 6000,
         .await = mode / 2 % 2 != 0,
         .timeout = 300,
         .window = mode / 8 % 2 + 1},
        ledger, [](const pass::Event&) {}, now);
    pass::MessageReader reader("fuzz", mode / 4 % 2 != 0,
                               [&](pass::Message message) { sender.add(std::move(message)); });
    attempt([&] { reader.feed(input), reader.finish(); });
    sender.end_of_input();
    for (Millis time = now; !sender.done(); time += 100) {
        if (const auto frame = sender.next(time)) {
            satellite.uplink(*frame, time);
            sender.written(time);
        }
        sender.receive(mode >= 128 && time == now + 200 ? to_bytes(input)
                       : mode >= 128                    ? Bytes{}
                                                        : satellite.downlink(time),
                       time);
    }
    require(!pass::Summary(sender).headline.empty());
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const std::map<Input, void (*)(Input)> targets{{"text", fuzz_text},
                                                          {"capture", fuzz_capture},
                                                          {"packets", fuzz_packets},
                                                          {"frames", fuzz_frames},
                                                          {"plans", fuzz_plans},
                                                          {"state", fuzz_state},
                                                          {"definitions", fuzz_definitions},
                                                          {"uplink", fuzz_uplink},
                                                          {"mission", fuzz_mission},
                                                          {"protocols", fuzz_protocols},
                                                          {"packet-radio", fuzz_packet_radio},
                                                          {"conditions", fuzz_conditions},
                                                          {"logs", fuzz_logs},
                                                          {"plugin", fuzz_plugin},
                                                          {"elements", fuzz_elements},
                                                          {"hamlib", fuzz_hamlib},
                                                          {"report", fuzz_report}};
    static const char* const name = std::getenv("FUZZ_TARGET");
    targets.at(name != nullptr ? name : "")(as_text({data, size}));
    return 0;
}
