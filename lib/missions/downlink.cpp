#include "missions/downlink.hpp"

#include "capture/cosmos_log.hpp"
#include "capture/layered.hpp"
#include "framing/ax25.hpp"
#include "framing/ngham.hpp"

namespace groundpipe::missions {
namespace {

using dictionary::Fit;
using dictionary::Kind;
using dictionary::Match;
using dictionary::Packet;

// The packets of the target that a mission's code reads are not for the definitions to identify.
std::vector<const Packet*> select(const Mission& mission, dictionary::Dictionary& dictionary, Kind kind,
                                  const std::string& target, bool has_code) {
    const Direction& direction = kind == Kind::command ? mission.uplink : mission.downlink;
    std::vector<const Packet*> packets =
        target.empty() ? direction.packets(dictionary, kind) : dictionary.packets(kind, target);
    std::erase_if(packets, [&](const Packet* packet) {
        return packet->is_text() || packet->is_part ||
               (has_code && target.empty() && iequals(packet->target, dictionary::cts1_target));
    });
    return packets;
}

auto rank(const Match& match) { return std::tuple(match.convincing(), match.ids > 0, match.fit); }

}  // namespace

PacketFinder::PacketFinder(const Mission& mission, dictionary::Dictionary& dictionary, const std::string& target,
                           bool commands_only)
    : dictionary_(dictionary),
      is_limited_(!mission.is_project || !target.empty() || !mission.interface.empty()),
      target_(target),
      has_target_(!target.empty() || (mission.downlink.targets && mission.downlink.targets->size() == 1)),
      commands_only_(commands_only),
      ngham_header_(mission.ngham_header),
      telemetry_packets_(select(mission, dictionary, Kind::telemetry, target, mission.code && !commands_only)),
      command_packets_(select(mission, dictionary, Kind::command, target, mission.code && !commands_only)),
      telemetry_(telemetry_packets_),
      commands_(command_packets_) {}

// A built command is recognised by its IDs and length where no telemetry packet is.
Match PacketFinder::identify(ByteView bytes) const {
    if (commands_only_) {
        return commands_.identify(bytes);
    }
    const Match telemetry = telemetry_.identify(bytes);
    if (telemetry.ids > 0 && telemetry.fit == Fit::exact) {
        return telemetry;
    }
    const Match command = commands_.identify(bytes);
    return command.convincing() && (!telemetry.convincing() || command.fit > telemetry.fit) ? command : telemetry;
}

Sighted PacketFinder::sight(ByteView bytes) const {
    const Match match = identify(bytes);
    // gr-satellites leaves NGHam's header byte in front of the payload.
    if (ngham_header_ && match.fit != Fit::exact && ngham::starts_with_header(bytes)) {
        if (const Match inner = identify(bytes.subspan(1)); inner.convincing() && inner.fit > match.fit) {
            return {inner, bytes.subspan(1)};
        }
    }
    // Without a target, or for a command, a definition that has no IDs needs at least the right length.
    const bool is_too_loose = match.ids == 0 && (!has_target_ || commands_only_) && match.fit < Fit::allowed;
    return {is_too_loose ? Match{} : match, bytes};
}

Sighted PacketFinder::find(ByteView bytes, bool may_be_ax25) const {
    Sighted whole = sight(bytes);
    std::optional<framing::Frame> frame = may_be_ax25 ? ax25::recognise(bytes) : std::nullopt;
    if (!frame) {
        return whole;
    }
    // Some definitions describe the AX.25 header too.
    const Sighted inner = sight(frame->payload);
    Sighted best = rank(inner.match) > rank(whole.match) ? inner : whole;
    best.ax25 = std::move(frame);
    return best;
}

const Packet* PacketFinder::packet_named(const framing::Frame& frame) const {
    const auto& target = std::get<std::string>(frame.find(framing::target_field)->value);
    const auto& name = std::get<std::string>(frame.find(framing::packet_field)->value);
    const Kind kind = frame.find(framing::command_field) != nullptr ? Kind::command : Kind::telemetry;
    // A target may have had another name when the log was written.
    const bool is_renamed = !target_.empty() && !dictionary_.has_target(target);
    const Packet* packet = dictionary_.find(kind, is_renamed ? target_ : target, name);
    const std::vector<const Packet*>& own = kind == Kind::command ? command_packets_ : telemetry_packets_;
    return !is_limited_ || std::ranges::find(own, packet) != own.end() ? packet : nullptr;
}

Sighted PacketFinder::find(const framing::Frame& frame) const {
    if (frame.find(framing::packet_field) == nullptr) {
        return find(frame.payload, frame.find("destination") == nullptr);
    }
    Sighted sighted{.bytes = frame.payload, .is_named = true};
    const Packet* packet = packet_named(frame);
    if (packet == nullptr) {
        return sighted;
    }
    const auto has_other_id = [&](const dictionary::Item& item) {
        return !item.id.is_null() && !holds_id(item, frame.payload);
    };
    if (!packet->refusal.empty()) {
        sighted.fault = fmt::format("{} cannot be decoded: {}", packet->full_name(), packet->refusal);
    } else if (std::ranges::any_of(packet->items, has_other_id)) {
        sighted.fault =
            fmt::format("this is said to be {}, but lacks the IDs of that definition", packet->full_name());
    } else {
        sighted.match = {packet, fit_of(*packet, frame.payload.size())};
    }
    return sighted;
}

std::vector<const Packet*> PacketFinder::nameable(Kind kind) const {
    if (is_limited_) {
        return kind == Kind::command ? command_packets_ : telemetry_packets_;
    }
    std::vector<const Packet*> packets = dictionary_.packets(kind);
    std::erase_if(packets, [](const Packet* packet) { return packet->is_part; });
    return packets;
}

bool PacketFinder::is_defined(ByteView bytes) const {
    return telemetry_.identify(bytes).convincing() || commands_.identify(bytes).convincing();
}

std::unique_ptr<capture::Reader> open_downlink(const Direction& downlink, capture::Format format,
                                               framing::Context context, const PacketFinder& finder,
                                               const capture::Listener& listener, bool has_datagrams) {
    using capture::Format;
    if (format == Format::cosmos_log) {
        return capture::make_cosmos_log(listener);
    }
    downlink.check();
    const bool is_stream = format == Format::ccsds || format == Format::bits || format == Format::packed_bits;
    if (downlink.is_known || is_stream) {
        context.dictionary = &finder.dictionary();
        context.targets = downlink.targets.value_or(std::vector<std::string>{});
        context.telemetry = [&finder] { return finder.telemetry(); };
        context.commands = [&finder] { return finder.commands(); };
        return capture::make_layered_reader(format, downlink.layering, context, listener);
    }
    // A mission's own packet may look just like Space Server's; its definition then has the last word.
    const auto is_defined = [&finder](ByteView packet) { return finder.is_defined(packet); };
    return has_datagrams ? capture::make_datagram_reader(format, listener, is_defined)
                         : capture::make_reader(format, listener, is_defined);
}

}  // namespace groundpipe::missions
