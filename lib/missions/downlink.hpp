// The one way from a mission's downlink to its packets and their definitions, for decoding and for confirming.
#pragma once

#include "capture/reader.hpp"
#include "dictionary/identify.hpp"
#include "missions/mission.hpp"

namespace groundpipe::missions {

struct Sighted {
    /// Its `packet` is null if no definition applies.
    dictionary::Match match;
    ByteView bytes;
    /// Set if the packet came with an AX.25 header that no layer had taken off.
    std::optional<framing::Frame> ax25;
};

class PacketFinder {
public:
    /// With a `target`, its definitions describe every packet from the first byte.
    PacketFinder(const Mission& mission, dictionary::Dictionary& dictionary, const std::string& target,
                 bool commands_only);

    [[nodiscard]] Sighted find(ByteView bytes, bool may_be_ax25) const;
    /// Whether a definition has its IDs and its length.
    [[nodiscard]] bool is_defined(ByteView bytes) const;

    [[nodiscard]] const std::vector<const dictionary::Packet*>& telemetry() const { return telemetry_packets_; }
    [[nodiscard]] const std::vector<const dictionary::Packet*>& commands() const { return command_packets_; }
    [[nodiscard]] const dictionary::Identifier& telemetry_identifier() const { return telemetry_; }

private:
    [[nodiscard]] dictionary::Match identify(ByteView bytes) const;
    [[nodiscard]] Sighted sight(ByteView bytes) const;

    bool has_target_;
    bool commands_only_;
    bool ngham_header_;
    std::vector<const dictionary::Packet*> telemetry_packets_;
    std::vector<const dictionary::Packet*> command_packets_;
    dictionary::Identifier telemetry_;
    dictionary::Identifier commands_;
};

/// Takes off the layers, where they are known, and otherwise works the format out. `finder` and `listener` must
/// outlive the reader. Throws UsageError.
[[nodiscard]] std::unique_ptr<capture::Reader> open_downlink(const Direction& downlink, capture::Format format,
                                                             framing::Context context, const PacketFinder& finder,
                                                             const capture::Listener& listener, bool has_datagrams);

}  // namespace groundpipe::missions
