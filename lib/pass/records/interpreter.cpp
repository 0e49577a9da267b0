#include "pass/records/interpreter.hpp"

#include <unordered_set>

#include "base/error.hpp"
#include "base/text.hpp"
#include "capture/cosmos_log.hpp"
#include "cts1/layered.hpp"
#include "framing/csp.hpp"
#include "framing/field_json.hpp"
#include "missions/downlink.hpp"
#include "pass/records/record_json.hpp"

namespace groundpipe::pass {
namespace {

using dictionary::Fit;
using dictionary::Kind;
using dictionary::Match;
using dictionary::Packet;

RecordType type_of(cts1::PacketType type) {
    using enum cts1::PacketType;
    return type == beacon              ? RecordType::beacon
           : type == beacon_peripheral ? RecordType::beacon_peripheral
           : type == gnss_sample       ? RecordType::gnss_sample
                                       : RecordType::beacon_extended;
}

RecordType type_of(const cts1::Record& record) {
    if (const auto* beacon = std::get_if<cts1::Beacon>(&record.body)) {
        return type_of(beacon->type());
    }
    return std::holds_alternative<cts1::Response>(record.body)    ? RecordType::response
           : std::holds_alternative<cts1::Log>(record.body)       ? RecordType::log
           : std::holds_alternative<cts1::FileChunk>(record.body) ? RecordType::file_chunk
           : std::holds_alternative<cts1::Unknown>(record.body)   ? RecordType::unknown
                                                                  : RecordType::error;
}

const missions::Mission& mission_of(const InterpreterOptions& options) {
    return options.description != nullptr ? *options.description
                                          : missions::built_in(options.mission.value_or(Mission::cts1));
}

std::optional<cts1::Layout> layout_of(std::optional<Mission> mission) {
    return !mission
               ? std::nullopt
               : std::optional(*mission == Mission::cts1_flight ? cts1::Layout::offset : cts1::Layout::sequenced);
}

bool has_tssent(const cts1::Record& response) { return std::get<cts1::Response>(response.body).tssent != 0; }

}  // namespace

Interpreter::Interpreter(dictionary::Dictionary& dictionary, InterpreterOptions options, Buffer& out,
                         std::function<void()> written)
    : options_(std::move(options)),
      json_(out),
      written_(std::move(written)),
      cts1_(options_.target.empty() && !options_.commands && mission_of(options_).code),
      beacon_packets_(cts1_ ? dictionary.packets(Kind::telemetry, dictionary::cts1_target)
                            : std::vector<const Packet*>{}),
      beacons_(beacon_packets_),
      finder_(std::make_unique<missions::PacketFinder>(mission_of(options_), dictionary, options_.target,
                                                       options_.commands)),
      fields_(dictionary.ruby(), options_.form),
      decoder_({options_.crc, layout_of(options_.mission)}),
      reassembler_([this](const cts1::Record& record) { take_joined(record); }),
      listener_{[this](ByteView packet, const cts1::Origin& origin) { take_packet(packet, origin); },
                [this](const cts1::Record& record) { take_record(record); },
                [this](const framing::Frame& frame, const cts1::Origin& origin) { take_frame(frame, origin); }} {}

Interpreter::~Interpreter() = default;

void Interpreter::take_packet(ByteView packet, const cts1::Origin& origin) {
    if (cts1_ && cts1::has_downlink_header(packet)) {
        take_record(decoder_.decode(packet, origin));
    } else {
        take_other(packet, origin, nullptr);
    }
}

void Interpreter::take_frame(const framing::Frame& frame, const cts1::Origin& origin) {
    add_headers(frame, "ax25");
    if (const framing::Field* time = frame.find(capture::time_field)) {
        JsonWriter(headers_).key("time").time(clamp_time(std::get<std::uint64_t>(time->value)));
    }
    if (frame.find(capture::stored_field) != nullptr) {
        JsonWriter(headers_).field("stored", true);
    }
    if (const std::optional<Bytes> own = cts1_ ? cts1::packet_in(frame) : std::nullopt) {
        take_packet(*own, origin);
    } else {
        add_headers(frame, "csp");
        take_other(frame.payload, origin, &frame);
    }
    headers_.clear();
}

void Interpreter::add_headers(const framing::Frame& frame, std::string_view group) {
    if (std::ranges::find(frame.fields, group, &framing::Field::group) == frame.fields.end()) {
        return;
    }
    JsonWriter json(headers_);
    json.escaped_key(group).open();
    for (const framing::Field& field : frame.fields) {
        if (field.group == group) {
            write_field(json, field);
        }
    }
    json.close();
}

void Interpreter::take_other(ByteView packet, const cts1::Origin& origin, const framing::Frame* frame) {
    const missions::Sighted sighted = frame != nullptr ? finder_->find(*frame) : finder_->find(packet, true);
    met_packet_without_ids_ = met_packet_without_ids_ || (!sighted.is_named && sighted.match.ids == 0);
    if (sighted.ax25) {
        add_headers(*sighted.ax25, "ax25");
    }
    if (sighted.ax25 && cts1_ && cts1::has_downlink_header(sighted.ax25->payload)) {
        take_packet(sighted.ax25->payload, origin);
    } else if (sighted.match.packet != nullptr) {
        take_defined(sighted.match, sighted.bytes, origin);
    } else if (!sighted.fault.empty()) {
        listener_.damage(sighted.fault, packet, origin);
    } else if (sighted.is_named && frame != nullptr) {
        JsonWriter json(headers_);
        write_field(json, *frame->find(framing::target_field));
        write_field(json, *frame->find(framing::packet_field));
        take_record({cts1::Unknown{packet}, origin});
    } else if (sighted.ax25) {
        JsonWriter(headers_).key("payload").hex(sighted.ax25->payload);
        take_record({cts1::Unknown{packet}, origin});
    } else {
        const bool is_csp = frame != nullptr && frame->find("dport") == nullptr && csp::has_either_crc(packet);
        const bool may_be_its_own = cts1_ && (frame == nullptr || is_csp);
        take_record(may_be_its_own ? decoder_.decode(packet, origin) : cts1::Record{cts1::Unknown{packet}, origin});
    }
    headers_.clear();
}

void Interpreter::take_record(const cts1::Record& record) {
    ++counts_[static_cast<std::size_t>(type_of(record))];
    const auto* response = std::get_if<cts1::Response>(&record.body);
    if (response != nullptr && response->is_part() && options_.reassemble) {
        take_part(record);
    } else if (!is_copy(record)) {
        write(record);
    }
    const auto* damage = std::get_if<cts1::Damage>(&record.body);
    if (damage != nullptr && first_damage_.empty()) {
        first_damage_ = damage->cause;
    }
}

bool Interpreter::is_copy(const cts1::Record& record) const { return options_.is_copy && options_.is_copy(record); }

// Only their order ties together the parts that have tssent 0, so those are compared once they are joined.
void Interpreter::take_part(const cts1::Record& record) {
    if (!has_tssent(record) || !is_copy(record)) {
        reassembler_.add(record);
    }
}

void Interpreter::take_joined(const cts1::Record& record) {
    if (has_tssent(record) || !is_copy(record)) {
        write(record);
    }
}

void Interpreter::take_defined(const Match& match, ByteView packet, const cts1::Origin& origin) {
    const Packet& definition = *match.packet;
    if (match.fit == Fit::too_short) {
        listener_.damage(fmt::format("{} needs {} bytes; this packet is short, at {}", definition.full_name(),
                                     definition.size(), packet.size()),
                         packet, origin);
        return;
    }
    const RecordType type = definition.kind == Kind::command ? RecordType::command : RecordType::telemetry;
    ++counts_[static_cast<std::size_t>(type)];
    const cts1::Record record{cts1::Unknown{packet}, origin};
    if (!is_copy(record) && open(type, record)) {
        json_.field("target", definition.target).field("packet", definition.name);
        fields_.set_received(origin.received);
        fields_.write(json_, definition, packet, true);
        if (match.fit == Fit::too_long) {
            ++overlong_;
            json_.key("extra").hex(packet.subspan(definition.size()));
        }
        close();
    }
}

bool Interpreter::open(RecordType type, const cts1::Record& record) {
    const auto index = static_cast<std::size_t>(type);
    if (options_.types[index]) {
        write_envelope(json_.raw(R"({"type":")").raw(record_type_names[index]).raw("\","), record);
        json_.raw(headers_.view());
    }
    return options_.types[index];
}

void Interpreter::close() {
    json_.end_line();
    written_();
}

void Interpreter::write(const cts1::Record& record) {
    const auto* response = std::get_if<cts1::Response>(&record.body);
    incomplete_ += response != nullptr && !response->missing.empty() ? 1 : 0;
    if (!open(type_of(record), record)) {
        return;
    }
    if (response != nullptr && !options_.reassemble && response->part != 0) {
        json_.field("part", response->part);
    }
    std::visit(
        [&]<typename Body>(const Body& body) {
            if constexpr (std::is_same_v<Body, cts1::Beacon>) {
                write_beacon(body);
            } else if constexpr (std::is_same_v<Body, cts1::Unknown>) {
                json_.key("hex").hex(body.bytes);
            } else if constexpr (std::is_same_v<Body, cts1::Damage>) {
                write_members(json_, body, record.origin, file_);
            } else {
                write_members(json_, body);
            }
        },
        record.body);
    close();
}

void Interpreter::write_beacon(const cts1::Beacon& beacon) {
    Match match = beacons_.identify(beacon.bytes);
    if (match.fit < Fit::allowed) {
        match = finder_->telemetry_identifier().identify(beacon.bytes);
        match.fit = match.convincing() ? match.fit : Fit::none;
    }
    if (match.fit < Fit::allowed) {
        json_.key("hex").hex(beacon.bytes);
        return;
    }
    json_.field("layout", match.packet->name);
    if (const auto time = beacon.time()) {
        json_.key("time").time(*time);
    }
    if (beacon.stored()) {
        json_.field("stored", true);
    }
    fields_.write(json_, *match.packet, beacon.bytes, false);
    if (beacon.type() == cts1::PacketType::gnss_sample && !beacon.gnss_log_intact()) {
        json_.field("log_damaged", true).key("hex").hex(beacon.bytes);
    }
}

std::vector<std::string> Interpreter::field_names() const {
    std::vector<std::string> names;
    std::unordered_set<std::string_view> seen;
    const auto add = [&](const Packet& packet, RecordType type) {
        for (const dictionary::Item& item : packet.items) {
            if (options_.types[static_cast<std::size_t>(type)] && seen.insert(item.name).second) {
                names.push_back(item.name);
            }
        }
    };
    for (const Packet* packet : beacon_packets_) {
        const auto id = packet->items.empty() ? std::nullopt : packet->items[0].id.number();
        add(*packet, id >= 0 && id <= 255 ? type_of(static_cast<cts1::PacketType>(static_cast<int>(*id)))
                                          : RecordType::beacon_peripheral);
    }
    for (const Packet* packet : finder_->nameable(Kind::telemetry)) {
        add(*packet, RecordType::telemetry);
    }
    for (const Packet* packet : finder_->nameable(Kind::command)) {
        add(*packet, RecordType::command);
    }
    return names;
}

}  // namespace groundpipe::pass
