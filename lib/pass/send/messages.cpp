#include "pass/send/messages.hpp"

#include <utility>

#include "base/digest.hpp"
#include "base/hex.hpp"
#include "base/text.hpp"
#include "framing/gateway.hpp"
#include "framing/kiss.hpp"
#include "pass/plan/plan.hpp"
#include "pass/send/default_mission.hpp"

namespace groundpipe::pass {
namespace {

// What counts toward the limit. As in tc-frame, the wrapping of KISS and of the gateway does not.
std::size_t counted_size(ByteView frame) {
    if (frame.size() > gateway::header_size && gateway::frame_size(frame) == frame.size()) {
        return frame.size() - gateway::header_size;
    }
    constexpr std::size_t kiss_wrapping = 3;
    const bool is_kiss = frame.size() > kiss_wrapping && frame.front() == kiss::fend && frame.back() == kiss::fend;
    if (!is_kiss) {
        return frame.size();
    }
    const auto is_escape = [](std::uint8_t first, std::uint8_t second) {
        return first == 0xDB && (second == 0xDC || second == 0xDD);
    };
    std::size_t size = frame.size() - kiss_wrapping;
    for (std::size_t at = 2; at + 2 < frame.size(); ++at) {
        size -= is_escape(frame[at], frame[at + 1]) ? 1 : 0;
    }
    return size;
}

}  // namespace

std::string anonymous_label(const Message& message, const std::optional<Bytes>& payload) {
    Sha256 hash;
    std::size_t size = 0;
    for (const Bytes& bytes : payload && !payload->empty() ? std::vector<Bytes>{*payload} : message.frames) {
        hash.update(bytes);
        size += bytes.size();
    }
    return fmt::format("{} (hash {})", count_of(size, "byte"), to_hex(hash.finish()).substr(0, 8));
}

MessageReader::MessageReader(std::string input_name, bool raw, std::function<void(Message)> handler)
    : MessageReader(std::move(input_name), raw, std::move(handler), default_message_format()) {}

MessageReader::MessageReader(std::string input_name, bool raw, std::function<void(Message)> handler,
                             std::shared_ptr<MessageFormat> format)
    : input_name_(std::move(input_name)), raw_(raw), handler_(std::move(handler)), format_(std::move(format)) {}

void MessageReader::feed(std::string_view bytes) {
    total_ += bytes.size();
    if (const std::size_t limit = raw_ ? max_binary_size : max_plan_size; total_ > limit) {
        throw InputError("{}: over the limit of {} bytes", input_name_, limit);
    }
    raw_ ? append(stream_, as_bytes(bytes)) : lines_.feed(bytes);
}

void MessageReader::finish() {
    lines_.finish();
    for (ByteView rest = stream_; !rest.empty();) {
        const std::size_t size = std::min(format_->raw_frame_size(rest), rest.size());
        at_line(frames_ + 1, [&] { add_frame(to_bytes(rest.first(size)), frames_ + 1); });
        rest = rest.subspan(size);
    }
    if (!open_.frames.empty()) {
        at_line(open_.line, [&] { deliver(std::nullopt); });
    }
}

void MessageReader::read_line(const Line& line) {
    at_line(line.number, [&] {
        if (line.too_long) {
            throw InputError("{}", line_too_long());
        }
        if (const std::string_view text = strip_comment(line.text); !text.empty()) {
            add_frame(format_->parse_line(text), line.number);
        }
    });
}

void MessageReader::at_line(std::size_t line, const std::function<void()>& step) const {
    try {
        step();
    } catch (const InputError& fault) {
        throw InputError("{}:{}: {}", input_name_, line, fault.what());
    }
}

void MessageReader::add_frame(Bytes frame, std::size_t line) {
    if (++frames_ > max_plan_commands) {
        throw InputError("more than the limit of {} frames", max_plan_commands);
    }
    if (const std::size_t size = counted_size(frame); size > framing::max_frame_size) {
        throw InputError("a frame of {} bytes is over the limit of {}", size, framing::max_frame_size);
    }
    const auto payload = format_->unwrap(frame);
    const std::size_t fragments = format_->fragments();
    // Fragments that were never completed, or that came out of turn, go as they are.
    if (payload && !open_.frames.empty() && open_.frames.size() + 1 != fragments) {
        deliver(std::nullopt);
    }
    open_.line = open_.frames.empty() ? line : open_.line;
    open_.frames.push_back(std::move(frame));
    if (payload) {
        deliver(open_.frames.size() == fragments ? payload : std::nullopt);
    }
}

void MessageReader::deliver(const std::optional<Bytes>& payload) {
    Message message = std::exchange(open_, {});
    format_->examine(message, payload);
    handler_(std::move(message));
}

}  // namespace groundpipe::pass
