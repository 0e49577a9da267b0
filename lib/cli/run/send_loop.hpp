#pragma once

#include "cli/relay.hpp"
#include "link/port.hpp"
#include "pass/send/sender.hpp"

namespace groundpipe::cli {

/// Drives a Sender with the real clock, a port, and input that may still be arriving.
class SendLoop {
public:
    SendLoop(pass::Sender& sender, link::Port& port, Relay& relay, const File& input, pass::MessageReader& reader);

    /// Runs until the sender is done and the port has drained. Throws IoError if the port or the journal fails.
    void run(Millis start_at);
    /// Takes in what is left of the input, so that it can be listed.
    void read_rest();

    [[nodiscard]] Millis now() const { return steady_clock() + epoch_; }
    /// What ended the input, if it was refused.
    [[nodiscard]] const std::optional<std::string>& input_fault() const { return input_fault_; }

private:
    void wait(Millis timeout, bool for_writing = false);
    void read_port();
    void read_input();
    void write(ByteView frame);
    void drain();
    void show_progress(Millis start_at);

    pass::Sender& sender_;
    link::Port& port_;
    Relay& relay_;
    const File& input_;
    pass::MessageReader& reader_;
    /// Wall time less steady time: a step of the wall clock must not fire or stall a time-out.
    Millis epoch_;
    std::vector<char> block_;
    bool input_open_ = true;
    Millis last_input_ = 0;
    std::optional<std::string> input_fault_;
    bool peer_closed_ = false;
    Millis last_progress_ = 0;
};

}  // namespace groundpipe::cli
