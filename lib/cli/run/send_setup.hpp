// What tc-send needs to know of its mission: how to read its input and its downlink, and what confirms a command.
#pragma once

#include "cli/mission.hpp"
#include "cli/run/send.hpp"
#include "pass/send/message_format.hpp"

namespace groundpipe::cli {

/// What it hands out must not outlive it.
class SendSetup {
public:
    /// Throws UsageError.
    SendSetup(const SendArguments& arguments, Settings settings);

    [[nodiscard]] const missions::Mission& mission() const { return satellite_.mission(); }
    [[nodiscard]] const pass::SendOptions& options() const { return options_; }

    [[nodiscard]] std::shared_ptr<pass::MessageFormat> format();
    /// Reads messages to the end of a file.
    void read_messages(const File& input, const std::function<void(pass::Message)>& handler);

    [[nodiscard]] std::vector<pass::Message> messages_in(const std::string& path);
    /// Throws InputError unless the file holds one message.
    [[nodiscard]] pass::Message probe_in(const std::string& path);

    /// Says which datagrams are written as KISS frames. Empty for none.
    [[nodiscard]] std::function<bool(ByteView)> kiss_test(DownlinkOutput output);

private:
    /// Whether a datagram is a whole packet of the mission, whose bounds a file would lose.
    [[nodiscard]] bool is_whole_packet(ByteView datagram);

    Settings settings_;
    bool raw_;
    dictionary::Dictionary dictionary_;
    missions::Satellite satellite_;
    bool has_definitions_;
    pass::SendOptions options_;
};

}  // namespace groundpipe::cli
