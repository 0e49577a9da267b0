// Takes the format from the first bytes that suggest one. For input in which the detector found nothing sure.
#include <algorithm>

#include "base/text.hpp"
#include "capture/formats.hpp"
#include "capture/landmarks.hpp"
#include "framing/gateway.hpp"
#include "framing/kiss.hpp"

namespace groundpipe::capture {
namespace {

constexpr std::size_t most_held = 65536;

class Guesser final : public Reader {
public:
    explicit Guesser(const Listener& listener) : listener_(listener) {}

    void feed(ByteView bytes) override {
        for (; !reader_ && !bytes.empty(); bytes = bytes.subspan(1)) {
            head_.push_back(bytes[0]);
            examine();
        }
        if (reader_) {
            reader_->feed(bytes);
        }
    }

    void finish() override {
        if (!reader_) {
            probe_.finish();
            const std::string text = decode_text(std::string(as_text(head_)));
            const bool binary = std::any_of(text.begin(), text.end(),
                                            [](char c) { return is_control(c) && !is_blank(c) && c != '\x1A'; });
            start(found_.value_or(binary ? Format::raw : Format::hex));
        }
        reader_->finish();
    }

private:
    void examine() {
        const std::size_t size = head_.size();
        const std::uint8_t last = head_.back();
        // C0 is never part of UTF-8; what follows it here is a KISS command or the next frame's start.
        const bool kiss_start = size == 1 ? last == kiss::fend
                                          : head_[size - 2] == kiss::fend &&
                                                (last == 0 || last == 9 || last == kiss::fend) &&
                                                !has_utf16_mark(as_text(head_));
        if (kiss_start) {
            return start(Format::kiss);
        }
        if (size == landmarks::header().size() && landmarks::has_header(head_)) {
            return start(Format::raw);
        }
        if (size == gateway::header_size && gateway::frame_size(head_) > 0) {
            return start(Format::gateway);
        }
        probe_.feed(as_text(head_).substr(size - 1));
        if (found_ || size >= most_held) {
            start(found_.value_or(Format::hex));
        }
    }

    void start(Format format) {
        const bool binary = format == Format::kiss || format == Format::raw || format == Format::gateway;
        reader_ = binary ? make_plain_reader(format, listener_) : make_text(format, true, listener_);
        reader_->feed(head_);
    }

    const Listener& listener_;
    Bytes head_;
    std::optional<Format> found_;
    LineSplitter probe_{[this](const Line& line) { found_ = found_ ? found_ : format_of_line(line.text); }};
    std::unique_ptr<Reader> reader_;
};

}  // namespace

std::unique_ptr<Reader> make_guesser(const Listener& listener) { return std::make_unique<Guesser>(listener); }

}  // namespace groundpipe::capture
