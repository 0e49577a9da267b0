#include "link/connection.hpp"

#include "link/simulator_mark.hpp"

namespace groundpipe::link {
namespace {

constexpr Millis retry_period = 250;
// A peer that accepts and closes again at once is still one outage.
constexpr Millis steady_after = 1000;
// A peer that calls a listening port needs a moment to try again, which is no outage.
constexpr Millis first_wait_for_peer = 5000;

}  // namespace

Connection::Connection(PortOptions options, Notify report)
    : options_(std::move(options)), report_(std::move(report)) {
    // A port that is locked is tried again like any other.
    options_.wait_for_lock = 0;
    options_.wait_for_peer = first_wait_for_peer;
}

void Connection::maintain() {
    if (retry_at_ && steady_clock() >= *retry_at_) {
        try {
            open();
        } catch (const IoError& fault) {
            lose(fault.what());
        }
        options_.wait_for_peer = 0;
    }
    // To open a UDP socket proves nothing.
    if (is_up() && port_->kind() != Port::Kind::datagram && steady_clock() - opened_at_ >= steady_after) {
        worked();
    }
}

void Connection::open() {
    if (!port_) {
        std::unique_ptr<Port> port = open_port(options_);
        const bool simulated = port->kind() == Port::Kind::terminal && is_simulator(port->fd());
        if (simulated != simulated_.value_or(simulated)) {
            throw IoError("{} is {} sat-sim, and a run is either a rehearsal or real", options_.address,
                          simulated ? "now" : "no longer");
        }
        simulated_ = simulated;
        port_ = std::move(port);
    }
    retry_at_.reset();
    opened_at_ = steady_clock();
}

void Connection::lose(const std::string& cause) {
    // A UDP socket outlives a refusal, and keeps the address that the station answers to.
    if (port_ && port_->kind() != Port::Kind::datagram) {
        port_.reset();
    }
    retry_at_ = steady_clock() + retry_period;
    if (!outage_) {
        outage_since_ = steady_clock();
        report_(fmt::format("outage at {}: {}; trying again", format_time(wall_clock()), cause));
    }
    outage_ = cause;
}

void Connection::worked() {
    if (outage_ && is_up()) {
        report_(fmt::format("{} is back after {}", options_.address, format_duration(opened_at_ - outage_since_)));
        outage_.reset();
    }
}

}  // namespace groundpipe::link
