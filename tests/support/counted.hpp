// A sender for an invented mission, on a clock that the test moves.
#pragma once

#include "pass/conditions/conditions.hpp"
#include "pass/send/summary.hpp"

namespace groundpipe::test {

inline constexpr std::string_view counted_definitions = R"(
COMMAND BUS PING BIG_ENDIAN
  APPEND_ID_PARAMETER OP 8 UINT 1 1 1
COMMAND BUS SET BIG_ENDIAN
  APPEND_ID_PARAMETER OP 8 UINT 2 2 2
  APPEND_PARAMETER N 8 UINT 0 255 0
TELEMETRY BUS HK BIG_ENDIAN
  APPEND_ID_ITEM KIND 8 UINT 0x81
  APPEND_ITEM ACCEPTED 8 UINT
  APPEND_ITEM REJECTED 8 UINT
TELEMETRY BUS PONG BIG_ENDIAN
  APPEND_ID_ITEM KIND 8 UINT 0x82
TELEMETRY BUS ACK BIG_ENDIAN
  APPEND_ID_ITEM KIND 8 UINT 0x83
  APPEND_ITEM CODE 8 UINT
)";

inline constexpr std::string_view by_counters = "ok = 'BUS HK ACCEPTED rises'\nfailed = 'BUS HK REJECTED rises'\n";
inline constexpr std::string_view by_packets = "ok = 'BUS ACK CODE == 0'\nfailed = 'BUS ACK CODE != 0'\n";

class CountedMission {
public:
    explicit CountedMission(std::string_view conditions)
        : satellite(
              missions::parse_mission(fmt::format("uplink.layers = []\ndownlink.layers = []\n[confirm]\n{}"
                                                  "[confirm.commands.PING]\nok = 'BUS PONG'\nrepeatable = true",
                                                  conditions),
                                      "test"),
              dictionary, {}) {
        dictionary.add_text("test", counted_definitions);
    }

    [[nodiscard]] pass::SendOptions complete(pass::SendOptions options) {
        options.gap = 100;
        options.await = true;
        options.failure_needs_release = true;
        options.open_downlink = [this](const capture::Listener& listener) {
            return open_downlink(satellite.mission().downlink, capture::Format::automatic, {}, satellite.packets(),
                                 listener, true);
        };
        options.confirm = [this](const pass::SendOptions& given, const pass::Logbook& logbook,
                                 const pass::RoundTrip& trip) {
            return pass::confirm_by_conditions(satellite, given, logbook, trip);
        };
        return options;
    }

    [[nodiscard]] std::vector<pass::Message> messages(std::string_view hex_lines) {
        std::vector<pass::Message> all;
        pass::MessageReader reader(
            "test", false, [&](pass::Message message) { all.push_back(std::move(message)); },
            pass::make_packed_format(satellite, true, nullptr));
        reader.feed(hex_lines);
        reader.finish();
        return all;
    }

    dictionary::Dictionary dictionary;
    missions::Satellite satellite;
};

}  // namespace groundpipe::test
