// Sending for any mission: commands are known by their definitions, and confirmed by conditions on telemetry.
#pragma once

#include "missions/satellite.hpp"
#include "pass/send/default_mission.hpp"

namespace groundpipe::pass {

/// The arguments must outlive the result. Throws UsageError.
[[nodiscard]] std::unique_ptr<Confirmation> confirm_by_conditions(missions::Satellite& satellite,
                                                                  const SendOptions& options,
                                                                  const Logbook& logbook,
                                                                  const RoundTrip& round_trip);

/// A frame that is not in the mission's layers is refused if `strict`, and otherwise draws a warning.
[[nodiscard]] std::unique_ptr<MessageFormat> make_packed_format(missions::Satellite& satellite, bool strict,
                                                                Notify warn);

}  // namespace groundpipe::pass
