// Hamlib's text protocol: a command a line, answered by values or by RPRT and a code.
#pragma once

#include "link/port.hpp"
#include "orbit/steering.hpp"

namespace groundpipe::link {

/// Throws UsageError unless it is tcp://HOST:PORT.
void check_hamlib_address(const std::string& address);

/// One connection to rotctld or rigctld. Any method throws IoError, after which answers may be out of step with
/// commands, so it must not be used again.
class Hamlib {
public:
    explicit Hamlib(const std::string& address);

    [[nodiscard]] orbit::RotatorLimits rotator_limits();
    void point(const orbit::Pointing& pointing);

    void tune_receiver(std::int64_t hertz);
    /// Turns split operation on first. It does not transmit.
    void tune_transmitter(std::int64_t hertz);

private:
    /// Gives the first line of the answer.
    [[nodiscard]] std::string ask(const std::string& command);
    [[nodiscard]] std::string read_line();
    [[nodiscard]] int try_to_set(const std::string& command);
    void set(const std::string& command);
    /// The word that rigctld --vfo wants after a command's name, with its blank.
    [[nodiscard]] std::string_view vfo();

    std::unique_ptr<Port> port_;
    std::string command_;
    std::string pending_;
    std::optional<bool> wants_vfo_;
    bool is_split_ = false;
};

}  // namespace groundpipe::link
