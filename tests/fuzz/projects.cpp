// The fuzz targets for COSMOS's packet logs and for plugins.
#include "base/json_reader.hpp"
#include "capture/archive.hpp"
#include "dictionary/builder.hpp"
#include "dictionary/describe.hpp"
#include "dictionary/erb.hpp"
#include "dictionary/fields.hpp"
#include "dictionary/parser.hpp"
#include "dictionary/readback.hpp"
#include "fuzz.hpp"
#include "missions/interfaces.hpp"

namespace groundpipe::fuzz {
namespace {

using dictionary::Packet;

std::vector<Bytes> read_log(Input input, std::size_t step) {
    std::vector<Bytes> packets;
    capture::Listener listener;
    listener.packet = [&](ByteView bytes, const capture::Origin&) { packets.push_back(to_bytes(bytes)); };
    listener.record = [](const cts1::Record&) {};
    const auto reader = capture::make_archive_reader(
        listener, [&] { return capture::make_reader(capture::Format::cosmos_log, listener); });
    for (std::size_t at = 0; at < input.size(); at += step) {
        reader->feed(as_bytes(input.substr(at, step)));
    }
    reader->finish();
    return packets;
}

// A script would run the input, and huge packets only cost time.
bool is_safe(const Packet& packet) {
    const auto runs_script = [](const dictionary::Conversion& conversion) {
        const auto* script = std::get_if<dictionary::RubyConversion>(&conversion);
        return script != nullptr && script->built_in.empty() && script->refusal.empty();
    };
    return packet.size() <= 4096 && std::ranges::none_of(packet.items, [&](const dictionary::Item& item) {
               return runs_script(item.read_conversion) || runs_script(item.write_conversion);
           });
}

void use_packet(const Packet& packet, Input input) {
    dictionary::Ruby ruby(0);
    Buffer out;
    JsonWriter json(out);
    json.open();
    dictionary::FieldWriter(ruby, dictionary::Form::converted).write(json, packet, as_bytes(input), true);
    json.end_line();
    require(JsonParser().parse_object(out.view()) != nullptr && !describe(packet).empty());
    static_cast<void>(list_arguments(packet, as_bytes(input)));

    dictionary::Instance instance(packet, ruby, Bytes(packet.size()));
    for (const dictionary::Item* item : packet.by_offset()) {
        attempt([&] { write_default(*item, instance); });
    }
    for (const dictionary::Item& item : packet.items) {
        attempt([&] { instance.write(item, dictionary::parse_value(input)); });
    }
}

}  // namespace

// The same packets however the file is cut, gzipped or not.
void fuzz_logs(Input input) { require(read_log(input, input.size()) == read_log(input, 5)); }

// Interfaces and OpenC3's definitions, then after a ~ a value to write and a packet to decode.
void fuzz_plugin(Input input) {
    const dictionary::RubyScope scope{.target = "T", .folder = "/nonexistent", .is_openc3 = true};
    dictionary::Source source{.path = "fuzz", .text = std::string(take_until(input, '~')), .joins_strings = true};
    static_cast<void>(substitute_names(source.text, scope));
    attempt([&] { return missions::read_plugin_interfaces(source); });

    std::map<std::string, Packet> packets;
    const auto find = [&](dictionary::Kind kind, const std::string&, const std::string& name,
                          bool create) -> Packet& {
        if (create == packets.contains(name)) {
            throw InputError("no such packet, or a second one");
        }
        Packet& packet = packets[name];
        packet.kind = create ? kind : packet.kind;
        packet.name = "P";
        return packet;
    };
    attempt([&] {
        parse_definitions(source, scope, find);
        const bool may_run = std::ranges::all_of(packets, [](const auto& each) { return is_safe(each.second); });
        for (const auto& [name, packet] : packets) {
            if (may_run && packet.refusal.empty()) {
                use_packet(packet, input);
            }
        }
    });
}

}  // namespace groundpipe::fuzz
