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
    /// Whether a log or a layer said which packet it is.
    bool is_named = false;
    /// If set, why the definition of that name does not decode it.
    std::string fault;
};

class PacketFinder {
public:
    /// With a `target`, its definitions describe every packet from the first byte.
    PacketFinder(const Mission& mission, dictionary::Dictionary& dictionary, const std::string& target,
                 bool commands_only);

    [[nodiscard]] Sighted find(ByteView bytes, bool may_be_ax25) const;
    /// By its name, if the frame has one.
    [[nodiscard]] Sighted find(const framing::Frame& frame) const;
    /// Whether a definition has its IDs and its length.
    [[nodiscard]] bool is_defined(ByteView bytes) const;

    [[nodiscard]] dictionary::Dictionary& dictionary() const { return dictionary_; }
    [[nodiscard]] const std::vector<const dictionary::Packet*>& telemetry() const { return telemetry_packets_; }
    [[nodiscard]] const std::vector<const dictionary::Packet*>& commands() const { return command_packets_; }
    /// Those that a name can find, which may be more than an interface carries.
    [[nodiscard]] std::vector<const dictionary::Packet*> nameable(dictionary::Kind kind) const;
    [[nodiscard]] const dictionary::Identifier& telemetry_identifier() const { return telemetry_; }

private:
    [[nodiscard]] dictionary::Match identify(ByteView bytes) const;
    [[nodiscard]] Sighted sight(ByteView bytes) const;

    [[nodiscard]] const dictionary::Packet* packet_named(const framing::Frame& frame) const;

    dictionary::Dictionary& dictionary_;
    /// Whether the user has limited it to some targets.
    bool is_limited_;
    std::string target_;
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
