// The built-in missions by name. missions/mission.hpp has what each is.
#pragma once

#include "dictionary/dictionary.hpp"

namespace groundpipe {

enum class Mission { cts1, cts1_flight, floripasat, floripasat_flight };

/// In the order of the enumerators.
inline const std::vector<std::string_view> mission_names{"cts1", "cts1-flight", "floripasat", "floripasat-flight"};

[[nodiscard]] constexpr bool is_floripasat(Mission mission) {
    return mission == Mission::floripasat || mission == Mission::floripasat_flight;
}

void add_commands(Mission mission, dictionary::Dictionary& dictionary);
void add_telemetry(Mission mission, dictionary::Dictionary& dictionary);

}  // namespace groundpipe
