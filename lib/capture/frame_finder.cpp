#include "capture/frame_finder.hpp"

#include <algorithm>

#include "capture/formats.hpp"
#include "capture/landmarks.hpp"
#include "framing/kiss.hpp"

namespace groundpipe::capture {
namespace {

// More good KISS than fits inside a frame of another format. KISS finds its own way back after damage, so
// from then on there is nothing to look for.
constexpr std::size_t settling_kiss_bytes = 2 * longest_cut_frame;

}  // namespace

bool FrameFinder::settled() const { return good_kiss_bytes_ > settling_kiss_bytes; }

void FrameFinder::feed(ByteView bytes) {
    if (settled()) {
        handlers_.frame(Framing::kiss, bytes, handed_over_);
        handed_over_ += bytes.size();
        return;
    }
    if (kept_.empty()) {
        window_ = bytes;
    } else {
        append(kept_, bytes);
        window_ = kept_;
    }
    scan();
    // The opening bytes are kept until there are enough of them to tell what they explain.
    const bool opening = window_end() < landmarks::header().size();
    const std::uint64_t needed_from = place_.in_step ? fall_back_to_ : position_;
    const std::uint64_t keep_from = opening ? 0 : needed_from;
    kept_ = to_bytes(from(keep_from));
    window_start_ = keep_from;
}

void FrameFinder::idle() {
    place_.silent = true;
    feed({});
    place_.silent = false;
}

void FrameFinder::finish() {
    if (!settled()) {
        place_.input_ended = true;
        window_ = kept_;
        scan();
    }
}

void FrameFinder::scan() {
    if (window_start_ == 0 && landmarks::has_header(window_)) {
        explained_until_ = longest_cut_frame;
    } else if (window_start_ == 0 && has_utf16_mark(as_text(window_))) {
        explained_until_ = UINT64_MAX;
    }
    while (position_ < window_end() && !settled()) {
        const Sighting found = sight();
        if (found.verdict == Verdict::yes) {
            take(found);
        } else if (found.verdict == Verdict::no || place_.input_ended) {
            pass_over();
        } else {
            break;
        }
    }
    hand_over_loose();
    if (settled()) {
        handlers_.frame(Framing::kiss, from(handed_over_), handed_over_);
        handed_over_ = window_end();
    }
}

Sighting FrameFinder::sight() {
    const bool searching_again = !place_.in_step && position_ < handed_over_;
    place_.near_start = position_ < longest_cut_frame;
    place_.marked_only = searching_again || position_ < explained_until_;
    const Sighting found = sight_frame(from(position_), place_);
    if (searching_again && found.verdict == Verdict::yes) {
        const bool is_its_cargo = place_.after_marked && found.framing != place_.framing;
        const bool was_swallowed = !is_its_cargo && position_ + found.size > handed_over_;
        return was_swallowed ? found : Sighting{};
    }
    return found;
}

void FrameFinder::take(const Sighting& frame) {
    hand_over_loose();
    const bool is_kiss = frame.framing == Framing::kiss;
    const std::uint64_t start = is_kiss ? handed_over_ : position_;
    const std::uint64_t end = position_ + frame.size;
    handlers_.frame(frame.framing, from(start).first(end - start), start);
    handed_over_ = end;

    if (is_kiss && (frame.marked || frame.intact)) {
        good_kiss_bytes_ += frame.size;
    }
    const std::uint64_t inside = position_ + 1;
    // The C0 that closes a KISS frame may also open the next.
    move_to(is_kiss ? end - 1 : end);
    fall_back_to_ = is_kiss || frame.intact ? position_ : inside;
    place_.framing = frame.framing;
    place_.in_step = true;
    place_.after_marked = frame.marked;
    place_.at_start = false;
}

void FrameFinder::pass_over() {
    const bool was_in_step = std::exchange(place_.in_step, false);
    good_kiss_bytes_ = 0;
    if (was_in_step && fall_back_to_ < position_) {
        position_ = fall_back_to_;
        return;
    }
    place_.at_start = place_.at_start && from(position_)[0] == kiss::fend;
    const ByteView rest = from(position_ + 1);
    // Text has no zeros, so this passes over nearly all of it at once.
    const bool may_skip = !place_.at_start && !place_.near_start;
    const std::size_t zero = may_skip ? std::min(as_text(rest).find('\0'), rest.size()) : 0;
    move_to(position_ + 1 + zero - std::min(zero, first_zero_within));
}

void FrameFinder::move_to(std::uint64_t offset) {
    place_.after_fend = from(offset - 1)[0] == kiss::fend;
    position_ = offset;
}

void FrameFinder::hand_over_loose() {
    if (handed_over_ < position_) {
        handlers_.loose(from(handed_over_).first(position_ - handed_over_), handed_over_);
        handed_over_ = position_;
    }
}

}  // namespace groundpipe::capture
