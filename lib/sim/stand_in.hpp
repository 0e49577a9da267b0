// A stand-in for any mission, behind a lossy link: it answers each command as the mission's conditions expect. It
// is a state machine that is given the time.
#pragma once

#include <set>

#include "missions/uplink.hpp"
#include "sim/channel.hpp"
#include "sim/telemetry.hpp"
#include "sim/uplink_receiver.hpp"

namespace groundpipe::sim {

struct StandInOptions {
    /// By default, once a second if the mission has counters, and otherwise never. 0 for none.
    std::optional<Millis> beacon_interval;
    /// Commands, with or without their target, that make the `failed` condition come true.
    std::set<std::string> failing;
    std::function<void(const missions::FoundCommand&, unsigned code)> on_execute;
    /// Hears of what the stand-in could not take or make.
    Notify complain;
};

class StandIn {
public:
    /// Throws UsageError if it could not stand in.
    StandIn(missions::Satellite& satellite, StandInOptions options, const LinkOptions& link);

    void uplink(ByteView bytes, Millis now);
    /// The bytes that reach the ground by `now`.
    [[nodiscard]] Bytes downlink(Millis now);
    /// Delivers and runs what is still on its way up.
    void flush(Millis now);
    void reboot();

private:
    void choose_beacons();
    void check_conditions();
    void run_arrivals(Millis due);
    void run(ByteView payload);
    void answer(const missions::Rule& rule, bool fails);
    void send(const dictionary::Packet& packet);

    missions::Satellite& satellite_;
    StandInOptions options_;
    Channel up_;
    Channel down_;
    UplinkReceiver receiver_;
    std::unique_ptr<framing::Stack> layers_;
    Telemetry telemetry_;
    std::set<const dictionary::Packet*> failing_;
    std::vector<const dictionary::Packet*> beacons_;
    Millis next_beacon_ = 0;
    Millis now_ = 0;
};

}  // namespace groundpipe::sim
