// KISS. gr-satellites puts a control frame, command 09, with the time of reception before each data frame.
#include "framing/kiss.hpp"

#include <algorithm>
#include <utility>

#include "capture/formats.hpp"

namespace groundpipe::capture {
namespace {

constexpr std::uint8_t timestamp_command = 0x09;
constexpr std::size_t most_noise_shown = 1024;

class Kiss final : public Reader {
public:
    explicit Kiss(const Listener& listener) : listener_(listener) {}

    void feed(ByteView bytes) override {
        if (!started_) {
            const auto first = std::find(bytes.begin(), bytes.end(), kiss::fend);
            append(noise_,
                   bytes.first(std::min<std::size_t>(first - bytes.begin(), most_noise_shown - noise_.size())));
            if (first != bytes.end()) {
                report_noise();
            }
        }
        reader_.feed(bytes, on_frame_);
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

    void take(const kiss::Frame& frame) {
        const cts1::Origin origin{0, frame.offset, std::exchange(received_, std::nullopt)};
        if (!frame.fault.empty()) {
            listener_.damage(fmt::format("KISS: {}", frame.fault), frame.data, origin);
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

    const Listener& listener_;
    kiss::Reader reader_;
    kiss::Reader::Handler on_frame_ = [this](const kiss::Frame& frame) { take(frame); };
    std::optional<Millis> received_;
    bool started_ = false;
    Bytes noise_;
};

}  // namespace

std::unique_ptr<Reader> make_kiss(const Listener& listener) { return std::make_unique<Kiss>(listener); }

}  // namespace groundpipe::capture
