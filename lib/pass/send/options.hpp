// How a plan is to be sent.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "base/time.hpp"
#include "capture/reader.hpp"

namespace groundpipe::pass {

class Confirmation;
class Logbook;
class RoundTrip;

enum class StopOn { failed, unconfirmed, never };

struct SendOptions {
    std::string run;  ///< Names this run in the journal.
    bool needs_guard = false;
    bool assume_guard = false;
    /// Whether --repeat may repeat bytes that hold no CTS1 command, of which nothing is known.
    bool repeat_unknown = true;
    std::optional<Millis> gap;
    unsigned repeat = 1;
    Millis listen = 0;
    std::optional<Millis> until;
    bool await = false;
    Millis timeout = 3000;
    unsigned retries = 4;
    unsigned window = 1;
    StopOn stop_on = StopOn::failed;
    bool resume = false;

    std::string mission;  ///< For the journal.
    /// Whether the mission is only the default, so that a weaker sign of the flight firmware is enough.
    bool mission_assumed = false;
    /// Names the plan in the journal. If empty, a hash of its messages does.
    std::string plan;
    /// Whether a failure holds the plan until it is released. Otherwise it does so only after a crash.
    bool failure_needs_release = false;
    bool release = false;
    /// Whether to outlast a lost port and a silent satellite.
    bool reconnect = false;
    std::optional<Millis> max_late;
    unsigned scheduled_copies = 1;
    capture::Format downlink = capture::Format::automatic;
    /// If set, it takes the place of `downlink`.
    std::function<std::unique_ptr<capture::Reader>(const capture::Listener&)> open_downlink;
    /// Makes the mission's confirmation. If it is not set, that is CTS-SAT-1's.
    std::function<std::unique_ptr<Confirmation>(const SendOptions&, const Logbook&, const RoundTrip&)> confirm;
    /// With `reconnect`, for a plan that another follows: after a silence at its end, the run lasts until the
    /// satellite is back.
    bool ends_on_answer = false;

    [[nodiscard]] std::unique_ptr<capture::Reader> make_reader(const capture::Listener& listener) const {
        return open_downlink ? open_downlink(listener) : capture::make_datagram_reader(downlink, listener);
    }
    /// Whether anything may go out twice, so that the downlink and the journal's history matter.
    [[nodiscard]] bool may_repeat() const { return await || resume || repeat > 1 || scheduled_copies > 1; }
    /// How long an outage or a silence is outlasted when there is no `until`.
    [[nodiscard]] Millis patience() const { return listen > 0 ? listen : 30'000; }
};

}  // namespace groundpipe::pass
