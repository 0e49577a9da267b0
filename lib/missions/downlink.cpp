#include "missions/downlink.hpp"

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
std::vector<const Packet*> select(dictionary::Dictionary& dictionary, Kind kind, const std::string& target,
                                  bool has_code) {
    std::vector<const Packet*> packets = dictionary.packets(kind, target);
    std::erase_if(packets, [&](const Packet* packet) {
        return packet->is_text() ||
               (has_code && target.empty() && iequals(packet->target, dictionary::cts1_target));
    });
    return packets;
}

auto rank(const Match& match) { return std::tuple(match.convincing(), match.ids > 0, match.fit); }

}  // namespace

PacketFinder::PacketFinder(const Mission& mission, dictionary::Dictionary& dictionary, const std::string& target,
                           bool commands_only)
    : has_target_(!target.empty()),
      commands_only_(commands_only),
      ngham_header_(mission.ngham_header),
      telemetry_packets_(select(dictionary, Kind::telemetry, target, mission.code && !commands_only)),
      command_packets_(select(dictionary, Kind::command, target, mission.code && !commands_only)),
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

bool PacketFinder::is_defined(ByteView bytes) const {
    return telemetry_.identify(bytes).convincing() || commands_.identify(bytes).convincing();
}

std::unique_ptr<capture::Reader> open_downlink(const Direction& downlink, capture::Format format,
                                               framing::Context context, const PacketFinder& finder,
                                               const capture::Listener& listener, bool has_datagrams) {
    using capture::Format;
    const bool is_stream = format == Format::ccsds || format == Format::bits || format == Format::packed_bits;
    if (downlink.is_known || is_stream) {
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
