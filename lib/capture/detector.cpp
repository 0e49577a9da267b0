// Works out the format as the stream goes, and changes its mind when frames of another format appear. Binary
// frames are found first; what lies outside them is text if it proves to be, and otherwise damage.
#include <algorithm>

#include "capture/formats.hpp"
#include "capture/frame_finder.hpp"
#include "capture/text_finder.hpp"
#include "framing/gateway.hpp"
#include "framing/kiss.hpp"

namespace groundpipe::capture {
namespace {

class Detector final : public Reader {
public:
    explicit Detector(const Listener& listener) : listener_(listener) {}

    void feed(ByteView bytes) override { frames_.feed(bytes); }

    void idle() override {
        frames_.idle();
        if (loose_ && loose_->text()) {
            start_text();
        }
    }

    void finish() override {
        frames_.finish();
        if (loose_) {
            finish_loose();
        }
        if (text_) {
            text_->finish();
        }
        finish_kiss();
    }

private:
    void take_frame(Framing framing, ByteView bytes, std::uint64_t offset) {
        if (text_) {
            std::exchange(text_, nullptr)->break_off();
        }
        if (loose_) {
            drop_loose(framing);
        }
        if (framing == Framing::kiss) {
            if (!kiss_) {
                kiss_ = make_kiss_at(offset, listener_);
            }
            kiss_->feed(bytes);
            return;
        }
        finish_kiss();
        if (framing == Framing::gateway) {
            listener_.packet(bytes.subspan(gateway::header_size), {.byte = offset, .may_be_bare = true});
        } else {
            listener_.packet(bytes, {.byte = offset});
        }
    }

    void take_loose(ByteView bytes, std::uint64_t offset) {
        if (text_) {
            text_->feed(bytes);
            return;
        }
        if (!loose_) {
            finish_kiss();
            loose_.emplace(offset == 0);
            loose_start_ = offset;
        }
        const ByteView rest = loose_->feed(bytes);
        if (loose_->sure()) {
            start_text();
            text_->feed(rest);
        }
    }

    void start_text() {
        const TextFinder::Text text = *loose_->text();
        if (!loose_->holds_all()) {
            report("noise before the text", loose_->opening());
        } else if (text.start > 0) {
            report("noise before the text", loose_->held().first(std::min(text.start, most_noise_shown)));
        }
        text_ = make_text_after(text.lines_before, text.format, listener_);
        const ByteView held = loose_->held().subspan(text.start);
        // The noise may have ended between the two halves of a line ending.
        const bool splits_crlf = text.start > 0 && as_text(loose_->held()).substr(text.start - 1, 2) == "\r\n";
        text_->feed(held.subspan(splits_crlf ? 1 : 0));
        loose_.reset();
    }

    void drop_loose(Framing next) {
        ByteView bytes = loose_->opening();
        if (next == Framing::kiss) {
            // C0 between frames is filling.
            bytes = bytes.first(as_text(bytes).find_last_not_of(static_cast<char>(kiss::fend)) + 1);
        }
        const bool before_kiss = next == Framing::kiss && loose_start_ == 0;
        if (!bytes.empty()) {
            report(before_kiss ? "bytes before the first KISS frame" : "bytes that belong to no whole frame",
                   bytes);
        }
        loose_.reset();
    }

    void finish_loose() {
        loose_->finish();
        const bool is_whole_input = loose_start_ == 0 && loose_->holds_all();
        // Log lines after the last frame are those of a frame that the input ends in.
        const bool has_text = loose_->text() && (loose_start_ == 0 || loose_->sure());
        if (has_text) {
            start_text();
        } else if (is_whole_input) {
            const auto guesser = make_guesser(listener_);
            guesser->feed(loose_->held());
            guesser->finish();
        } else {
            report("the input ends inside a frame, or in noise", loose_->opening());
        }
        loose_.reset();
    }

    void finish_kiss() {
        if (kiss_) {
            std::exchange(kiss_, nullptr)->finish();
        }
    }

    void report(const char* cause, ByteView bytes) const { listener_.damage(cause, bytes, {.byte = loose_start_}); }

    const Listener& listener_;
    // At most one of these three is in use.
    std::optional<TextFinder> loose_;
    std::unique_ptr<InterruptibleReader> text_;
    std::unique_ptr<Reader> kiss_;
    std::uint64_t loose_start_ = 0;
    FrameFinder frames_{{
        [this](Framing framing, ByteView bytes, std::uint64_t offset) { take_frame(framing, bytes, offset); },
        [this](ByteView bytes, std::uint64_t offset) { take_loose(bytes, offset); },
    }};
};

}  // namespace

std::unique_ptr<Reader> make_detector(const Listener& listener) { return std::make_unique<Detector>(listener); }

}  // namespace groundpipe::capture
