// A port that is opened again whenever it is lost or not yet there.
#pragma once

#include "base/error.hpp"
#include "link/port.hpp"

namespace groundpipe::link {

class Connection {
public:
    /// `report` hears of the start and the end of each outage.
    Connection(PortOptions options, Notify report);

    /// Null while it is lost.
    [[nodiscard]] Port* port() const { return port_.get(); }
    /// Whether it may be written to.
    [[nodiscard]] bool is_up() const { return port_ && !retry_at_; }
    /// Whether it leads to sat-sim. The first opening settles that, and no other kind of link is accepted later.
    [[nodiscard]] bool simulated() const { return simulated_.value_or(false); }

    /// Settles that before the first opening.
    void expect(bool simulated) { simulated_ = simulated; }

    /// Tries to open it, if it is down and a try is due. Throws UsageError for a malformed address.
    void maintain();
    void lose(const std::string& cause);
    /// Bytes have passed, which ends an outage.
    void worked();

    /// The cause of the outage that is going on, and how long it has lasted.
    [[nodiscard]] const std::optional<std::string>& outage() const { return outage_; }
    [[nodiscard]] Millis outage_length() const { return outage_ ? steady_clock() - outage_since_ : 0; }

private:
    void open();

    PortOptions options_;
    Notify report_;
    std::unique_ptr<Port> port_;
    std::optional<bool> simulated_;
    std::optional<Millis> retry_at_ = 0;
    Millis opened_at_ = 0;
    std::optional<std::string> outage_;
    Millis outage_since_ = 0;
};

}  // namespace groundpipe::link
