#include "missions/missions.hpp"

namespace groundpipe {
namespace {

constexpr std::string_view cts1_flight_commands =
#include "missions/cts1-flight-commands.txt.inc"
    ;
constexpr std::string_view cts1_beacons =
#include "missions/cts1-beacons.txt.inc"
    ;
constexpr std::string_view cts1_gnss =
#include "missions/cts1-gnss.txt.inc"
    ;
constexpr std::string_view floripasat_commands =
#include "missions/floripasat-commands.txt.inc"
    ;
constexpr std::string_view floripasat_flight_commands =
#include "missions/floripasat-flight-commands.txt.inc"
    ;
constexpr std::string_view floripasat_telemetry =
#include "missions/floripasat-telemetry.txt.inc"
    ;

}  // namespace

void add_commands(Mission mission, dictionary::Dictionary& dictionary) {
    if (mission == Mission::cts1_flight) {
        dictionary.add_text("cts1-flight-commands.txt", cts1_flight_commands);
    } else if (mission == Mission::floripasat) {
        dictionary.add_text("floripasat-commands.txt", floripasat_commands);
    } else if (mission == Mission::floripasat_flight) {
        dictionary.add_text("floripasat-flight-commands.txt", floripasat_flight_commands);
    }
}

void add_telemetry(Mission mission, dictionary::Dictionary& dictionary) {
    if (is_floripasat(mission)) {
        dictionary.add_text("floripasat-telemetry.txt", floripasat_telemetry);
    } else {
        dictionary.add_text("cts1-beacons.txt", cts1_beacons);
        dictionary.add_text("cts1-gnss.txt", cts1_gnss);
    }
}

}  // namespace groundpipe
