#pragma once

#include <memory>

#include "base/lines.hpp"
#include "cts1/command.hpp"
#include "framing/unwrap.hpp"

namespace groundpipe::pass {

/// What is sent, and repeated, as a unit: one frame, or all fragments of a Space Server message.
struct Message {
    std::vector<Bytes> frames;
    std::size_t line = 0;
    /// The CTS1 command inside, if there is exactly one.
    std::optional<cts1::Command> command;
    /// Whether any CTS1 command is inside.
    bool holds_commands = false;
    /// The command's text. Other bytes may hold a key, so they are named by their size and a short hash.
    std::string label;
    /// What the journal knows it by, if the label leaves something out or depends on definitions.
    std::string identity;
    /// The command inside, for a mission whose commands are packed bits.
    Bytes packet;

    [[nodiscard]] const std::string& name_in_plan() const { return identity.empty() ? label : identity; }
    [[nodiscard]] std::uint64_t tssent() const { return command ? command->tssent.value_or(0) : 0; }
};

class MessageFormat;

/// Turns the input of tc-send into messages. Throws InputError that names the line.
class MessageReader {
public:
    MessageReader(std::string input_name, bool raw, std::function<void(Message)> handler);
    MessageReader(std::string input_name, bool raw, std::function<void(Message)> handler,
                  std::shared_ptr<MessageFormat> format);

    void feed(std::string_view bytes);
    void finish();

private:
    void read_line(const Line& line);
    void at_line(std::size_t line, const std::function<void()>& step) const;
    void add_frame(Bytes frame, std::size_t line);
    void deliver(const std::optional<Bytes>& payload);

    std::string input_name_;
    bool raw_;
    std::function<void(Message)> handler_;
    std::shared_ptr<MessageFormat> format_;
    LineSplitter lines_{[this](const Line& line) { read_line(line); }};
    Bytes stream_;
    std::size_t total_ = 0;
    std::size_t frames_ = 0;
    Message open_;
};

}  // namespace groundpipe::pass
