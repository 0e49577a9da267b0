// The simulated satellite behind a link that comes and goes, and a true record of what reached whom.
#pragma once

#include <algorithm>
#include <map>

#include "cts1/decoder.hpp"
#include "cts1/parse.hpp"
#include "framing/kiss.hpp"
#include "pass/plan/composer.hpp"
#include "sim/satellite.hpp"

namespace groundpipe::test {

inline dictionary::Dictionary& dictionary_of(Mission mission) {
    static std::map<Mission, dictionary::Dictionary> dictionaries;
    if (!dictionaries.contains(mission)) {
        add_commands(mission, dictionaries[mission]);
        add_telemetry(mission, dictionaries[mission]);
    }
    return dictionaries[mission];
}

struct Span {
    Millis from = 0;
    Millis to = 0;

    [[nodiscard]] bool holds(Millis time) const { return from <= time && time < to; }
};

inline bool any_within(const std::vector<Millis>& times, Span span) {
    return std::any_of(times.begin(), times.end(), [&](Millis time) { return span.holds(time); });
}

class World {
public:
    static constexpr Millis step = 50;
    /// This command fails aboard.
    static constexpr const char* failing = "get_system_time";

    World(dictionary::Dictionary& dictionary, Mission mission, const sim::LinkOptions& link, bool logs,
          Millis start)
        : now(start),
          computer_(dictionary, pass::dialect_of(mission),
                    {.beacon_interval = 20'000,
                     .radio_logs = logs,
                     .failing = {failing},
                     .on_execute = [this](const cts1::Command& command,
                                          unsigned) { ran[command.tssent.value_or(0)].push_back(now); }},
                    start),
          satellite_(computer_, link) {}

    void uplink(ByteView frame) {
        const cts1::Command command = cts1::parse(as_text(frame), cts1::Dialect::flight).command;
        uplinked[command.tssent.value_or(0)].push_back(now);
        if (!fade.holds(now)) {
            satellite_.uplink(frame, now);
        }
    }

    /// What the station hears in the next step.
    [[nodiscard]] Bytes advance() {
        now += step;
        Bytes heard = satellite_.downlink(now);
        return fade.holds(now) ? Bytes{} : heard;
    }

    /// Notes what the station has taken in.
    void delivered(ByteView bytes) {
        kiss::Reader().feed(bytes, [&](const kiss::Frame& frame) {
            const cts1::Record record = cts1::Decoder().decode(frame.data, {});
            if (const auto* response = std::get_if<cts1::Response>(&record.body)) {
                answers_heard.push_back(now);
                if (response->code != 0U) {
                    failures_heard.push_back(now);
                }
            } else if (std::holds_alternative<cts1::Beacon>(record.body)) {
                beacons_heard.push_back(now);
            }
        });
    }

    /// Lets time pass with nobody listening.
    void wait_until(Millis time) {
        while (now < time) {
            now = std::min(now + 1000, time);
            static_cast<void>(satellite_.downlink(now));
        }
    }

    void reboot() {
        computer_.reboot(now);
        reboots.push_back(now);
    }

    Millis now;
    Span fade;
    /// By tssent.
    std::map<std::uint64_t, std::vector<Millis>> ran;
    std::map<std::uint64_t, std::vector<Millis>> uplinked;
    std::vector<Millis> answers_heard;
    std::vector<Millis> failures_heard;
    std::vector<Millis> beacons_heard;
    std::vector<Millis> reboots;

private:
    sim::Computer computer_;
    sim::Satellite satellite_;
};

}  // namespace groundpipe::test
