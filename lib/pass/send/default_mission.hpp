// What the sender takes for granted when it is told of no mission, as programs written for earlier releases expect.
// pass/cts1 supplies it.
#pragma once

#include "pass/send/confirmation.hpp"
#include "pass/send/logbook.hpp"
#include "pass/send/message_format.hpp"
#include "pass/send/options.hpp"
#include "pass/send/round_trip.hpp"

namespace groundpipe::pass {

/// The arguments must outlive the result.
[[nodiscard]] std::unique_ptr<Confirmation> default_confirmation(const SendOptions& options, const Logbook& logbook,
                                                                 const RoundTrip& round_trip);

[[nodiscard]] std::unique_ptr<MessageFormat> default_message_format();

/// Whether a command in the journal restarts the satellite.
[[nodiscard]] bool is_restart(std::string_view command);

}  // namespace groundpipe::pass
