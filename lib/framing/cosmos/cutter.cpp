#include "framing/cosmos/cutter.hpp"

namespace groundpipe::cosmos {
namespace {

using framing::Sink;
using Verdict = Judge::Verdict;

constexpr std::size_t most_skipped_shown = 4096;

}  // namespace

void Cutter::feed(ByteView bytes, const Sink& sink) {
    append(buffer_, bytes);
    run(sink);
}

void Cutter::take_whole(ByteView bytes, const Sink& sink) {
    append(buffer_, bytes);
    is_whole_ = true;
    finish(sink);
    is_whole_ = false;
}

// A pause does not end a frame of known size, since TCP can stall in the middle of one.
void Cutter::idle(const Sink& sink) {
    if (state_ == State::searching || cuts_at_pauses()) {
        finish(sink);
    }
}

void Cutter::finish(const Sink& sink) {
    at_end_ = true;
    run(sink);
    report_skipped(sink);
    at_end_ = false;
    state_ = State::in_step;
    damage_end_ = 0;
}

void Cutter::run(const Sink& sink) {
    while (position_ < buffer_.size() && step(sink)) {
    }
    buffer_.erase(buffer_.begin(), buffer_.begin() + static_cast<std::ptrdiff_t>(position_));
    dropped_ += position_;
    position_ = 0;
}

bool Cutter::step(const Sink& sink) {
    if (state_ == State::searching) {
        return search();
    }
    if (state_ == State::in_step && judge_.has_sync(rest()) != Verdict::yes) {
        return find_sync();
    }
    if (cuts_at_pauses()) {
        return take_burst(sink);
    }
    const Extent extent = judge_.cutter().measure(rest());
    if (extent.state == Extent::State::unknown) {
        return take_unknown(sink);
    }
    if (extent.state == Extent::State::faulty) {
        report(extent.fault, std::min<std::size_t>(rest().size(), 16), sink);
        damage_end_ = 0;
        lose_step();
        return true;
    }
    if (extent.state == Extent::State::open || extent.size > rest().size()) {
        return take_partial(extent.size, sink);
    }
    if (state_ == State::overlong) {
        position_ += extent.size;
        state_ = State::in_step;
        return true;
    }
    return take_frame(extent.size, sink);
}

bool Cutter::find_sync() {
    const std::size_t start = position_;
    while (!rest().empty()) {
        const Verdict sync = judge_.has_sync(rest());
        if (sync == Verdict::yes || (sync == Verdict::undecided && !at_end_)) {
            break;
        }
        skip(1);
    }
    return position_ > start;
}

bool Cutter::search() {
    const ByteView bytes = rest();
    std::size_t hopeless = bytes.size();
    for (std::size_t at = 0; at < bytes.size(); ++at) {
        const bool is_expected = offset() + at == damage_end_;
        const Verdict verdict =
            is_expected ? judge_.is_sound(bytes.subspan(at), false) : judge_.is_sure(bytes.subspan(at), at_end_);
        if (verdict == Verdict::yes) {
            skip(at);
            state_ = State::in_step;
            return true;
        }
        const bool may_come_true = verdict == Verdict::undecided && bytes.size() - at <= framing::max_frame_size;
        if (may_come_true && !at_end_) {
            hopeless = std::min(hopeless, at);
        }
    }
    skip(hopeless);
    return false;
}

// COSMOS takes whatever has arrived for a packet. A pipe or a file does not keep those pauses, and a serial port
// adds its own, so the definitions have the first word.
bool Cutter::take_burst(const Sink& sink) {
    if (is_whole_ || !judge_.has_definitions()) {
        return take_frame(rest().size(), sink);
    }
    const Extent extent = judge_.measure_by_definition(rest());
    if (extent.state == Extent::State::unknown) {
        return take_unknown(sink);
    }
    if (extent.state == Extent::State::open || extent.size > rest().size()) {
        return at_end_ && take_frame(rest().size(), sink);
    }
    return take_frame(extent.size, sink);
}

// As in COSMOS, all that has arrived is one unknown packet, but here only up to where known ones begin again.
bool Cutter::take_unknown(const Sink& sink) {
    if (judge_.cutter().cutting() == Cutting::definition && !judge_.has_definitions()) {
        throw UsageError("{}: FIXED takes its lengths from definitions; give --dict, and put cosmos first", name_);
    }
    const std::size_t limit = std::min(rest().size(), max_packet_size);
    return take_frame(judge_.find_inside(rest(), limit, at_end_).value_or(limit), sink);
}

bool Cutter::take_partial(std::size_t size, const Sink& sink) {
    const ByteView bytes = rest();
    if (cuts_by_size()) {
        // A damaged length must not hold up the frames behind it.
        const bool may_be_false = judge_.has_definitions() ? !judge_.is_defined(bytes, size) : judge_.has_checks();
        const auto next = may_be_false || at_end_ ? judge_.find_inside(bytes, bytes.size(), at_end_) : std::nullopt;
        if (next) {
            report(fmt::format("skipped {} that are not a whole packet", count_of(*next, "byte")), *next, sink);
            position_ += *next;
            return true;
        }
    }
    if (at_end_) {
        if (state_ != State::overlong) {
            report(fmt::format("the {} ends {} into a packet", is_whole_ ? "frame" : "input",
                               count_of(bytes.size(), "byte")),
                   bytes.size(), sink);
        }
        position_ = buffer_.size();
    } else if (bytes.size() > max_packet_size) {
        if (state_ != State::overlong) {
            report(fmt::format("a packet is over the limit of {} bytes", max_packet_size), most_skipped_shown,
                   sink);
        }
        // What is kept may hold the start of a terminator.
        position_ = buffer_.size() - most_skipped_shown;
        state_ = State::overlong;
    }
    return false;
}

bool Cutter::take_frame(std::size_t size, const Sink& sink) {
    if (const std::string fault = judge_.open(rest().first(size), packet_); !fault.empty()) {
        report(fault, size, sink);
        damage_end_ = offset() + size;
        if (cuts_by_size()) {
            lose_step();
        } else {
            position_ += size;
        }
        return true;
    }
    if (const std::optional<std::size_t> next = swallowed_frame(size)) {
        report(fmt::format("skipped {} that are not a whole packet", count_of(*next, "byte")), *next, sink);
        position_ += *next;
        return true;
    }
    report_skipped(sink);
    any_delivered_ = true;
    const std::uint64_t start = offset();
    position_ += size;
    sink.accept({packet_, {}, start});
    return true;
}

// With no CRC, a frame that has lost bytes shows only in that no frame follows it, while one starts inside it.
std::optional<std::size_t> Cutter::swallowed_frame(std::size_t size) const {
    const ByteView bytes = rest();
    if (!cuts_by_size() || judge_.has_checks()) {
        return std::nullopt;
    }
    const bool by_definitions = judge_.has_definitions();
    const bool is_foreign = by_definitions && !judge_.is_defined(bytes, size);
    // Its length may lead to the start of another by chance.
    const bool is_suspect = is_foreign && !is_whole_ && (!any_delivered_ || judge_.has_known_ids(bytes));
    const Verdict follower = judge_.is_sound(bytes.subspan(size), by_definitions);
    const bool is_borne_out =
        follower == Verdict::yes || size == bytes.size() || (follower == Verdict::undecided && !is_foreign);
    if (is_borne_out && !is_suspect) {
        return std::nullopt;
    }
    const std::optional<std::size_t> inner = judge_.find_inside(bytes, size, at_end_);
    if (!inner || is_foreign) {
        return inner;
    }
    // A packet may well carry another.
    const bool sticks_out = *inner + judge_.cutter().measure(bytes.subspan(*inner)).size > size;
    return sticks_out ? inner : std::nullopt;
}

bool Cutter::cuts_by_size() const {
    const Cutting cutting = judge_.cutter().cutting();
    return cutting == Cutting::length || cutting == Cutting::definition;
}

void Cutter::lose_step() {
    if (judge_.cutter().opening().sync.empty()) {
        state_ = State::searching;
    }
    skip(1);
}

void Cutter::skip(std::size_t count) {
    const std::size_t known = std::min<std::uint64_t>(count, damage_end_ - std::min(damage_end_, offset()));
    position_ += known;
    count -= known;
    if (skipped_ == 0) {
        skipped_from_ = offset();
    }
    append(first_skipped_, rest().first(std::min(count, most_skipped_shown - first_skipped_.size())));
    skipped_ += count;
    position_ += count;
}

void Cutter::report(std::string_view cause, std::size_t size, const Sink& sink) {
    report_skipped(sink);
    // A sync pattern inside a damaged frame is no second one.
    if (offset() + size > damage_end_) {
        sink.report({fmt::format("{}: {}", name_, cause), rest().first(size), offset()});
    }
}

void Cutter::report_skipped(const Sink& sink) {
    if (skipped_ > 0) {
        const std::string cause =
            fmt::format("{}: skipped {} outside any packet", name_, count_of(skipped_, "byte"));
        sink.report({cause, first_skipped_, skipped_from_, true});
        skipped_ = 0;
        first_skipped_.clear();
    }
}

}  // namespace groundpipe::cosmos
