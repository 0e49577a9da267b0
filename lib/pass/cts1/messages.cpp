// CTS1 commands in the input of tc-send, in whatever framing they come.
#include "base/text.hpp"
#include "cts1/parse.hpp"
#include "framing/gateway.hpp"
#include "framing/kiss.hpp"
#include "pass/send/default_mission.hpp"
#include "pass/send/pacer.hpp"

namespace groundpipe::pass {
namespace {

static_assert(remembered_stamps == cts1::remembered_tssents);

// The size of the frame or command that starts raw input; a piece that fits the pacing if it is nothing known.
std::size_t size_of_first(ByteView bytes) {
    const std::string_view text = as_text(bytes);
    const auto through = [&](std::size_t at) { return at == std::string_view::npos ? 0 : at + 1; };
    const std::size_t gateway_size = gateway::frame_size(bytes);
    std::size_t size = gateway_size > gateway::header_size ? gateway_size : 0;
    if (space_server::starts_packet(bytes)) {
        size = space_server::packet_size;
    } else if (text.starts_with(cts1::prefix)) {
        size = through(text.find('!'));
    } else if (text.starts_with(std::string_view("\xC0\0", 2))) {
        size = through(text.find(static_cast<char>(kiss::fend), 1));
    } else if (const std::size_t next = text.substr(0, Pacer::window_bytes).find(cts1::prefix);
               size == 0 && trim(text.substr(0, next)).empty()) {
        size = next == std::string_view::npos ? 0 : next;
    }
    return size > 0 ? size : Pacer::window_bytes;
}

class TextCommands final : public MessageFormat {
public:
    [[nodiscard]] Bytes parse_line(std::string_view line) const override { return cts1::parse_message(line); }
    std::size_t raw_frame_size(ByteView bytes) override { return size_of_first(bytes); }
    std::optional<Bytes> unwrap(ByteView frame) override { return unwrapper_.unwrap(frame); }
    [[nodiscard]] std::size_t fragments() const override { return unwrapper_.fragments(); }

    void examine(Message& message, const std::optional<Bytes>& payload) override {
        const std::vector<std::string_view> commands =
            payload ? cts1::find_commands(*payload) : std::vector<std::string_view>{};
        message.holds_commands = !commands.empty() || !payload;
        if (commands.size() != 1) {
            message.label = anonymous_label(message, payload);
            return;
        }
        // The tags that matter here are read alike in both dialects, and the specification's are the wider.
        cts1::Parsed parsed = cts1::parse(commands[0], cts1::Dialect::specification);
        if (parsed.accepted() || parsed.code == cts1::ParserCode::bad_response_file) {
            message.command = std::move(parsed.command);
        }
        message.label = commands[0];
    }

private:
    framing::Unwrapper unwrapper_;
};

}  // namespace

std::unique_ptr<MessageFormat> default_message_format() { return std::make_unique<TextCommands>(); }

bool is_restart(std::string_view command) {
    return cts1::restarts_computer(cts1::parse(command, cts1::Dialect::specification).command);
}

}  // namespace groundpipe::pass
