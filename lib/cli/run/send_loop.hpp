// Drives a Sender with the real clock, a port, and input that may still be arriving.
#pragma once

#include "cli/relay.hpp"
#include "link/port.hpp"
#include "pass/send/sender.hpp"

namespace groundpipe::link {
class Connection;
}

namespace groundpipe::cli {

class SendLoop {
public:
    struct Hooks {
        /// Whether a datagram goes to standard output as a KISS frame.
        std::function<bool(ByteView)> wants_kiss;
        /// Called once, when a message could go at once.
        std::function<void()> ready;
        /// Adds to the ledger what others have written to the journal, and says whether they had.
        std::function<bool()> catch_up;
        /// Asked before each step. If true, the run ends as on a signal.
        std::function<bool()> should_end;
    };

    SendLoop(pass::Sender& sender, link::Port& port, Relay& relay, const File& input, pass::MessageReader& reader);
    /// With a connection, a lost port is an outage and not the end.
    SendLoop(pass::Sender& sender, link::Connection& connection, Relay& relay, const File& input,
             pass::MessageReader& reader);

    void set_hooks(Hooks hooks) { hooks_ = std::move(hooks); }

    /// Runs until the sender is done and the port has drained. Throws IoError if the port or the journal fails.
    void run(Millis start_at);
    /// Takes in what is left of the input, so that it can be listed.
    void read_rest();

    [[nodiscard]] Millis now() const { return steady_clock() + epoch_; }
    /// What ended the input, if it was refused.
    [[nodiscard]] const std::optional<std::string>& input_fault() const { return input_fault_; }

private:
    struct PortFault {
        std::string cause;
        /// The peer closed in good order.
        bool closed = false;
    };

    [[nodiscard]] link::Port* port() const;
    void follow_clock(Millis start_at);
    void maintain_connection();
    void catch_up();
    [[nodiscard]] bool step(Millis start_at);
    [[nodiscard]] bool handle_port_fault(bool frame_may_have_left);

    void wait(Millis timeout, bool for_writing = false);
    void read_port();
    void read_input();
    void take_backlog();
    void transmit(ByteView frame);
    [[nodiscard]] std::size_t write(ByteView frame);
    [[nodiscard]] bool datagram_was_refused();
    [[nodiscard]] bool drain();
    [[nodiscard]] bool has_stalled(Millis since, Millis limit) const;
    void show_progress(Millis start_at);

    pass::Sender& sender_;
    link::Port* fixed_port_ = nullptr;
    link::Connection* connection_ = nullptr;
    Relay& relay_;
    Hooks hooks_;
    std::optional<PortFault> port_fault_;

    const File& input_;
    pass::MessageReader& reader_;
    std::vector<char> block_ = std::vector<char>(1U << 16U);
    bool input_open_ = true;
    std::optional<std::string> input_fault_;

    /// Wall time less steady time: a step of the wall clock must not fire or stall a time-out.
    Millis epoch_ = wall_clock() - steady_clock();
    Millis last_input_ = 0;
    std::optional<Millis> last_frame_;
    Millis last_catch_up_ = 0;
    Millis last_progress_ = 0;
};

}  // namespace groundpipe::cli
