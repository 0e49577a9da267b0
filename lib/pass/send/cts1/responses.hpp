// Confirmation for CTS-SAT-1: by its responses, its log line for a repeated tssent, and its beacons.
#pragma once

#include <memory>

#include "pass/send/confirmation.hpp"
#include "pass/send/logbook.hpp"
#include "pass/send/options.hpp"
#include "pass/send/round_trip.hpp"

namespace groundpipe::pass {

/// The arguments must outlive the result.
[[nodiscard]] std::unique_ptr<Confirmation> confirm_by_responses(const SendOptions& options, const Logbook& logbook,
                                                                 const RoundTrip& round_trip);

}  // namespace groundpipe::pass
