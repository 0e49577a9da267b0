#include "framing/kiss.hpp"

#include <algorithm>

#include "framing/kinds.hpp"

namespace groundpipe::kiss {
namespace {

constexpr std::uint8_t fesc = 0xDB;
constexpr std::uint8_t tfend = 0xDC;
constexpr std::uint8_t tfesc = 0xDD;
constexpr std::size_t max_escaped_size = 2 * (framing::max_frame_size + 1);
constexpr std::string_view over_the_limit = "the frame is over the limit of 65536 bytes";
constexpr std::size_t bytes_shown = 64;
// Two AX.25 addresses and a control byte.
constexpr std::size_t shortest_for_tnc = 15;

std::size_t find(ByteView bytes, std::uint8_t byte) {
    return std::min(as_text(bytes).find(static_cast<char>(byte)), bytes.size());
}

void append_escaped(Bytes& frame, std::uint8_t byte) {
    if (byte == fend || byte == fesc) {
        frame.push_back(fesc);
        frame.push_back(byte == fend ? tfend : tfesc);
    } else {
        frame.push_back(byte);
    }
}

Reader::Handler forward_to(const framing::Sink& sink) {
    return [&sink](const Frame& frame) {
        if (!frame.fault.empty()) {
            sink.report({fmt::format("kiss: {}", frame.fault), frame.data, frame.offset});
        } else if (frame.is_data()) {
            sink.accept({frame.data, {{"kiss_port", std::uint64_t{frame.command} >> 4U}}});
        }
    };
}

}  // namespace

Bytes encode(ByteView data) { return encode_for_port(0, data); }

Bytes encode_for_port(unsigned port, ByteView data) {
    Bytes frame{fend};
    // The command of port 12 is itself C0.
    append_escaped(frame, static_cast<std::uint8_t>(port << 4U));
    for (const std::uint8_t byte : data) {
        append_escaped(frame, byte);
    }
    frame.push_back(fend);
    return frame;
}

void Reader::feed(ByteView bytes, const Handler& on_frame) {
    while (!bytes.empty()) {
        const ByteView piece = bytes.first(find(bytes, fend));
        const bool closed = piece.size() < bytes.size();
        if (in_frame_ && !overlong_) {
            if (closed && pending_.empty() && piece.size() <= max_escaped_size) {
                deliver(piece, "", on_frame);
            } else {
                append(pending_, piece.first(std::min(piece.size(), max_escaped_size + 1)));
                overlong_ = pending_.size() > max_escaped_size;
                if (overlong_) {
                    deliver(ByteView(pending_).first(bytes_shown), over_the_limit, on_frame);
                } else if (closed) {
                    deliver(pending_, "", on_frame);
                }
            }
        }
        const std::size_t used = piece.size() + (closed ? 1 : 0);
        bytes = bytes.subspan(used);
        position_ += used;
        if (closed) {
            pending_.clear();
            in_frame_ = true;
            overlong_ = false;
            start_ = position_ - 1;
        }
    }
}

void Reader::finish(const Handler& on_frame) {
    if (!overlong_) {
        deliver(pending_, "the input ends inside a frame", on_frame);
    }
    *this = {};
}

void Reader::deliver(ByteView escaped, std::string_view fault, const Handler& on_frame) {
    if (escaped.empty()) {
        return;
    }
    ByteView content = escaped;
    if (std::size_t at = find(escaped, fesc); at < escaped.size()) {
        unescaped_.resize(escaped.size());
        auto out = unescaped_.begin();
        for (; at < escaped.size(); at = find(escaped, fesc)) {
            out = std::copy_n(escaped.begin(), at, out);
            const std::uint8_t next = at + 1 < escaped.size() ? escaped[at + 1] : 0;
            const bool valid = next == tfend || next == tfesc;
            if (!valid && fault.empty()) {
                fault = "an escape byte (DB) is not followed by DC or DD";
            }
            *out++ = next == tfend ? fend : fesc;
            escaped = escaped.subspan(at + (valid ? 2 : 1));
        }
        content = {unescaped_.begin(), std::copy(escaped.begin(), escaped.end(), out)};
    }
    // The limit is on the data, without the command and the escapes.
    if (content.size() > 1 + framing::max_frame_size) {
        content = content.first(bytes_shown);
        fault = over_the_limit;
    }
    on_frame({content[0], content.subspan(1), fault, start_});
}

std::vector<Bytes> Layer::encode(ByteView payload) {
    framing::check_size("kiss", payload.size(), 0, framing::max_frame_size);
    if (warn_ && payload.size() < shortest_for_tnc) {
        warn_(fmt::format(
            "kiss: a TNC drops a frame of under {} bytes without a word, and this has {}; put ax25 before kiss, or "
            "give --no-tnc if the frames go to none",
            shortest_for_tnc, payload.size()));
        warn_ = nullptr;
    }
    return {encode_for_port(port_, payload)};
}

void Layer::search(ByteView bytes, const framing::Sink& sink) { reader_.feed(bytes, forward_to(sink)); }
void Layer::finish(const framing::Sink& sink) { reader_.finish(forward_to(sink)); }

}  // namespace groundpipe::kiss

namespace groundpipe::framing {
namespace {

std::unique_ptr<Layer> make_kiss(const Options& given, const Context& context) {
    unsigned port = 0;
    given.number("kiss-port", port, 0, 15);
    return std::make_unique<kiss::Layer>(port, given.flag("no-tnc") ? nullptr : context.warn);
}

}  // namespace

Kind kiss_kind() {
    return {"kiss",
            {{"kiss-port", "N", "The TNC's port to send on (0)"},
             {"no-tnc", "", "The frames go to no TNC, so short ones draw no warning"}},
            make_kiss,
            true,
            [](ByteView bytes) {
                return bytes.size() > 2 && bytes.front() == kiss::fend && bytes.back() == kiss::fend;
            }};
}

}  // namespace groundpipe::framing
