// A datagram is a packet, unless it is plainly part of a stream or goes on with a frame that the last one began.
#include <algorithm>

#include "base/text.hpp"
#include "capture/formats.hpp"
#include "capture/landmarks.hpp"
#include "framing/csp.hpp"
#include "framing/gateway.hpp"
#include "framing/kiss.hpp"
#include "framing/space_server.hpp"

namespace groundpipe::capture {
namespace {

using namespace std::string_view_literals;

enum class Stream { none, kiss, gateway, space_server, text };

bool is_surely_packet(ByteView datagram) {
    return landmarks::has_header(datagram) || csp::has_either_crc(datagram);
}

bool is_kiss(std::string_view bytes) {
    const bool opens_frame = bytes.starts_with("\xC0\0"sv) || bytes.starts_with("\xC0\x09\0\0"sv) ||
                             bytes.starts_with("\xC0\xC0") || bytes == "\xC0";
    const bool is_enclosed = bytes.starts_with('\xC0') && bytes.ends_with('\xC0');
    // The C0 that closed the last datagram may also open this frame.
    const bool has_mark = landmarks::has_header_in_kiss(bytes) ||
                          (bytes.starts_with('\0') && bytes.substr(1).starts_with(landmarks::header()));
    return opens_frame || is_enclosed || has_mark;
}

// Four zeros and a small number are common in data, so the length or the payload must bear the header out.
bool is_gateway(ByteView bytes) {
    const std::size_t size = gateway::frame_size(bytes);
    if (size <= gateway::header_size) {
        return false;
    }
    const ByteView payload = bytes.subspan(gateway::header_size);
    const bool has_mark = landmarks::has_header(payload) || space_server::starts_packet(payload);
    const bool another_follows =
        size < bytes.size() && gateway::frame_size(bytes.subspan(size)) > gateway::header_size;
    return size == bytes.size() || payload.empty() || has_mark || another_follows;
}

bool has_only_text(std::string_view bytes) { return after_noise(bytes).size() == bytes.size(); }

bool has_known_line(std::string_view rest) {
    while (!rest.empty()) {
        const bool is_ended = contains(rest, "\n") || rest.ends_with('\r');
        const std::string_view line = trim(take_until(rest, '\n'));
        const auto format = format_of_line(line);
        // A packet may consist of a few digits.
        const bool may_be_chance = format == Format::hex && !is_ended;
        if (spells_downlink_header(line) || (format && !may_be_chance)) {
            return true;
        }
    }
    return false;
}

Stream stream_of(ByteView datagram) {
    if (space_server::is_whole_packets(datagram)) {
        return Stream::space_server;
    }
    if (is_surely_packet(datagram)) {
        return Stream::none;
    }
    if (is_gateway(datagram)) {
        return Stream::gateway;
    }
    if (is_kiss(as_text(datagram))) {
        return Stream::kiss;
    }
    if (space_server::starts_packet(datagram)) {
        return Stream::space_server;
    }
    const bool is_text = has_only_text(as_text(datagram)) && has_known_line(as_text(datagram));
    return is_text ? Stream::text : Stream::none;
}

class DatagramReader final : public Reader {
public:
    DatagramReader(Format format, const Listener& listener, const PacketTest& is_defined)
        : format_(format),
          listener_(listener),
          is_defined_(is_defined),
          // A raw reader would wait for the end of the input.
          reader_(make_reader(format == Format::raw ? Format::automatic : format, listener, is_defined)) {}

    void feed(ByteView bytes) override { reader_->feed(bytes); }
    void finish() override { reader_->finish(); }
    void idle() override { reader_->idle(); }

    void feed_datagram(ByteView datagram) override {
        if (datagram.empty()) {
            return;
        }
        const bool is_packet = format_ == Format::automatic ? sort(datagram) : is_one_packet(datagram, format_);
        if (is_packet) {
            listener_.packet(datagram, {});
        } else {
            reader_->feed(datagram);
        }
    }

private:
    // Returns whether the datagram is a packet, and notes where it leaves the stream if not.
    bool sort(ByteView datagram) {
        if (!continues_stream(datagram)) {
            const bool is_users = is_defined_ && is_defined_(datagram);
            stream_ = is_users ? Stream::none : stream_of(datagram);
            bytes_due_ = 0;
            inside_frame_ = false;
        }
        follow(datagram);
        return stream_ == Stream::none;
    }

    [[nodiscard]] bool continues_stream(ByteView datagram) const {
        const bool ends_frame =
            stream_ == Stream::kiss ? datagram.back() == kiss::fend : datagram.size() == bytes_due_;
        if (is_surely_packet(datagram) && !ends_frame) {
            return false;
        }
        const bool is_more_text = stream_ == Stream::text && has_only_text(as_text(datagram));
        return inside_frame_ || is_more_text;
    }

    void follow(ByteView piece) {
        if (stream_ == Stream::kiss) {
            // Of two C0 in a row, the second opens a frame.
            const bool after_data = piece.size() > 1 ? piece[piece.size() - 2] != kiss::fend : after_data_;
            after_data_ = piece.back() != kiss::fend;
            inside_frame_ = after_data_ || !after_data;
        } else if (stream_ == Stream::text) {
            inside_frame_ = piece.back() != '\n' && piece.back() != '\r';
        } else if (stream_ != Stream::none) {
            follow_lengths(piece);
        }
    }

    void follow_lengths(ByteView piece) {
        while (bytes_due_ < piece.size()) {
            piece = piece.subspan(bytes_due_);
            bytes_due_ = stream_ == Stream::gateway ? gateway::frame_size(piece) : space_server::packet_size;
            if (bytes_due_ == 0) {
                // The header is cut, so the place is lost; the reader finds it again.
                inside_frame_ = true;
                return;
            }
        }
        bytes_due_ -= piece.size();
        inside_frame_ = bytes_due_ > 0;
    }

    Format format_;
    const Listener& listener_;
    PacketTest is_defined_;
    std::unique_ptr<Reader> reader_;
    Stream stream_ = Stream::none;
    bool inside_frame_ = false;
    bool after_data_ = false;    ///< The last byte of KISS was not C0.
    std::size_t bytes_due_ = 0;  ///< What a frame of known length still lacks.
};

}  // namespace

bool is_one_packet(ByteView datagram, Format format) {
    if (datagram.empty()) {
        return false;
    }
    if (format == Format::raw) {
        return !space_server::is_whole_packets(datagram);
    }
    return format == Format::automatic && stream_of(datagram) == Stream::none;
}

std::unique_ptr<Reader> make_datagram_reader(Format format, const Listener& listener,
                                             const PacketTest& is_defined) {
    return std::make_unique<DatagramReader>(format, listener, is_defined);
}

}  // namespace groundpipe::capture
