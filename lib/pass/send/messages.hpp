#pragma once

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

    [[nodiscard]] std::uint64_t tssent() const { return command ? command->tssent.value_or(0) : 0; }
};

/// Turns the input of tc-send into messages. Throws InputError that names the line.
class MessageReader {
public:
    MessageReader(std::string input_name, bool raw, std::function<void(Message)> handler);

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
    LineSplitter lines_{[this](const Line& line) { read_line(line); }};
    Bytes stream_;
    std::size_t total_ = 0;
    std::size_t frames_ = 0;
    framing::Unwrapper unwrapper_;
    Message open_;
};

}  // namespace groundpipe::pass
