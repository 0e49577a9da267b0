#include "framing/radio_layer.hpp"

namespace groundpipe::framing {
namespace {

constexpr std::size_t sync_bits = 32;
constexpr std::size_t size_word_bits = 24;
constexpr int max_sync_errors = 4;
// Noise comes this close to a sync word once in 8 million bits, but within four errors once in 100,000:
// a failure after a worse match is not worth a report.
constexpr int max_reported_sync_errors = 2;
// Zero bytes after the last bit, so that word_at can always load eight.
constexpr std::size_t slack = 8;

// Without -mpopcnt, std::popcount is a library call.
constexpr int count_ones(std::uint32_t x) {
    x -= (x >> 1U) & 0x55555555U;
    x = (x & 0x33333333U) + ((x >> 2U) & 0x33333333U);
    return static_cast<int>((((x + (x >> 4U)) & 0x0F0F0F0FU) * 0x01010101U) >> 24U);
}

}  // namespace

void RadioLayer::append_size_word(Bytes& frame, std::uint32_t word) {
    frame.push_back(static_cast<std::uint8_t>(word >> 16U));
    append_be(frame, static_cast<std::uint16_t>(word));
}

std::uint32_t RadioLayer::word_at(std::size_t bit) const {
    return static_cast<std::uint32_t>(load_be<std::uint64_t>(bits_, bit / 8) >> (32 - bit % 8));
}

void RadioLayer::search_bits(ByteView bits, std::size_t count, const Sink& sink) {
    const std::size_t start = count_ / 8;
    const unsigned shift = count_ % 8;
    bits_.resize(start + bits.size() + 1 + slack);
    for (std::size_t i = 0; i < bits.size(); ++i) {
        bits_[start + i] |= static_cast<std::uint8_t>(bits[i] >> shift);
        bits_[start + i + 1] = static_cast<std::uint8_t>(bits[i] << (8 - shift));
    }
    count_ += count;
    scan(false, sink);

    const std::size_t spent = position_ / 8;
    bits_.erase(bits_.begin(), bits_.begin() + static_cast<std::ptrdiff_t>(spent));
    count_ -= 8 * spent;
    position_ -= 8 * spent;
    dropped_ += 8 * spent;
}

void RadioLayer::finish(const Sink& sink) {
    scan(true, sink);
    bits_.clear();
    dropped_ = count_ = position_ = 0;
}

void RadioLayer::scan(bool at_end, const Sink& sink) {
    while (position_ + sync_bits <= count_) {
        const std::uint32_t window = word_at(position_);
        int errors = max_sync_errors + 1;
        for (const std::uint32_t sync : sync_words_) {
            // A receiver may deliver every bit inverted.
            const int upright = count_ones(window ^ sync);
            const int nearest = std::min(upright, static_cast<int>(sync_bits) - upright);
            if (nearest < errors) {
                errors = nearest;
                inverted_ = nearest != upright;
            }
        }
        const Outcome outcome = errors <= max_sync_errors ? try_frame(errors, at_end, sink) : Outcome::refused;
        if (outcome == Outcome::needs_more) {
            return;
        }
        // A false start may hide a real frame, so the search goes on from the next bit.
        position_ += outcome == Outcome::refused ? 1 : 0;
    }
}

RadioLayer::Outcome RadioLayer::try_frame(int sync_errors, bool at_end, const Sink& sink) {
    const auto refuse = [&](std::string_view reason) {
        if (sync_errors <= max_reported_sync_errors) {
            sink.refuse(fmt::format("{}: frame at bit {}: {}", name_, dropped_ + position_, reason));
        }
        return Outcome::refused;
    };
    const auto cut_short = [&] { return at_end ? refuse("the input ends inside it") : Outcome::needs_more; };

    const std::size_t body_start = position_ + sync_bits + size_word_bits;
    if (body_start > count_) {
        return cut_short();
    }
    const std::uint32_t polarity = inverted_ ? UINT32_MAX : 0;
    const std::uint32_t word = (word_at(position_ + sync_bits) ^ polarity) >> (32 - size_word_bits);
    const auto size = body_size(word);
    if (const auto* reason = std::get_if<std::string_view>(&size)) {
        return refuse(*reason);
    }
    body_.resize(std::get<std::size_t>(size));
    if (body_start + 8 * body_.size() > count_) {
        return cut_short();
    }
    for (std::size_t i = 0; i < body_.size(); ++i) {
        const std::uint32_t pair = load_be<std::uint16_t>(bits_, body_start / 8 + i) ^ polarity;
        body_[i] = static_cast<std::uint8_t>(pair >> (8 - body_start % 8));
    }
    frame_.offset = (dropped_ + position_) / 8;
    frame_.fields.clear();
    frame_.fields.push_back({"bit_offset", dropped_ + position_});
    frame_.fields.push_back({"sync_errors", static_cast<std::uint64_t>(sync_errors)});
    if (inverted_) {
        frame_.fields.push_back({"polarity", "inverted"});
    }
    if (const std::string_view reason = open(word, body_, frame_); !reason.empty()) {
        return refuse(reason);
    }
    position_ = body_start + 8 * body_.size();
    sink.accept(frame_);
    return Outcome::taken;
}

}  // namespace groundpipe::framing
