// KISS. gr-satellites puts a control frame, command 09, with the time of reception before each data frame.
#include "framing/kiss.hpp"

#include <algorithm>
#include <utility>

#include "capture/formats.hpp"
#include "capture/landmarks.hpp"
#include "framing/space_server.hpp"

namespace groundpipe::capture {
namespace {

constexpr std::uint8_t timestamp_command = 0x09;

class Kiss final : public Reader {
public:
    Kiss(std::uint64_t offset, const Listener& listener) : offset_(offset), listener_(listener) {}

    void feed(ByteView bytes) override {
        if (!started_) {
            const auto first = std::find(bytes.begin(), bytes.end(), kiss::fend);
            append(noise_,
                   bytes.first(std::min<std::size_t>(first - bytes.begin(), most_noise_shown - noise_.size())));
            if (first != bytes.end()) {
                report_noise();
            }
        }
        piece_ = bytes;
        reader_.feed(bytes, on_frame_);
        note_last_fend();
    }

    void finish() override {
        report_noise();
        reader_.finish(on_frame_);
    }

private:
    void report_noise() {
        if (!std::exchange(started_, true) && !noise_.empty()) {
            listener_.damage("bytes before the first KISS frame", noise_, {});
        }
    }

    // Whether the C0 at `offset` follows another, and so is not the one that closed the frame before.
    [[nodiscard]] bool is_own_fend(std::uint64_t offset) const {
        if (offset < piece_start_) {
            return last_fend_is_own_;
        }
        const std::size_t at = offset - piece_start_;
        return at == 0 ? after_fend_ : piece_[at - 1] == kiss::fend;
    }

    void note_last_fend() {
        const std::size_t last = as_text(piece_).rfind(static_cast<char>(kiss::fend));
        if (last != std::string_view::npos) {
            last_fend_is_own_ = is_own_fend(piece_start_ + last);
        }
        if (!piece_.empty()) {
            after_fend_ = piece_.back() == kiss::fend;
        }
        piece_start_ += piece_.size();
        piece_ = {};
    }

    // After a break in the link, the end of a frame can stand between two whole ones and look like a third.
    // Where CTS-SAT-1's frames each open with a C0 of their own, its lack of one gives it away.
    bool is_leftover(const kiss::Frame& frame) {
        if (frame.is_data() && (landmarks::has_header(frame.data) || space_server::starts_packet(frame.data))) {
            frames_open_themselves_ = is_own_fend(frame.offset);
            return false;
        }
        const bool is_time = frame.command == timestamp_command && frame.data.size() == 8;
        return frames_open_themselves_ && !is_time && !is_own_fend(frame.offset);
    }

    void take(const kiss::Frame& frame) {
        const Origin origin{0, offset_ + frame.offset, std::exchange(received_, std::nullopt)};
        if (!frame.fault.empty()) {
            listener_.damage(fmt::format("KISS: {}", frame.fault), frame.data, origin);
        } else if (is_leftover(frame)) {
            Bytes bytes{frame.command};
            append(bytes, frame.data);
            listener_.damage("KISS: bytes between two frames", bytes, origin);
        } else if (frame.is_data()) {
            listener_.packet(frame.data, origin);
        } else if (frame.command == timestamp_command && frame.data.size() == 8) {
            const auto time = load_be<std::uint64_t>(frame.data);
            received_ = time <= latest_time ? std::optional<Millis>(time) : std::nullopt;
        } else if (frame.data.size() > 2) {
            // TNC settings are a byte or two; this is more likely a packet whose start was lost.
            listener_.damage(fmt::format("KISS: command {:02x} is not a data frame", frame.command), frame.data,
                             origin);
        }
    }

    std::uint64_t offset_;
    const Listener& listener_;
    kiss::Reader reader_;
    kiss::Reader::Handler on_frame_ = [this](const kiss::Frame& frame) { take(frame); };
    std::optional<Millis> received_;
    bool started_ = false;
    Bytes noise_;
    ByteView piece_;  ///< What is being fed.
    std::uint64_t piece_start_ = 0;
    bool after_fend_ = true;
    bool last_fend_is_own_ = true;
    bool frames_open_themselves_ = false;
};

}  // namespace

std::unique_ptr<Reader> make_kiss(const Listener& listener) { return make_kiss_at(0, listener); }

std::unique_ptr<Reader> make_kiss_at(std::uint64_t offset, const Listener& listener) {
    return std::make_unique<Kiss>(offset, listener);
}

}  // namespace groundpipe::capture
