// HDLC, as packet radio has it:  flags (7E) | frame | FCS (CRC-16/X-25, low byte first) | flags
// Each byte goes lowest bit first, with a 0 after any five 1s between the flags. Then comes NRZI, in which 0
// changes the level, so that polarity does not matter; and perhaps G3RUH's scrambler, 1 + x^12 + x^17.
#include <array>

#include "base/crc.hpp"
#include "framing/kinds.hpp"

namespace groundpipe::framing {
namespace {

constexpr std::uint8_t flag = 0x7E;
constexpr std::size_t fcs_size = 2;
// Noise gives a shorter frame with a good FCS now and then, so such a one must follow a flag or another frame.
constexpr std::size_t shortest_trusted_frame = 15;

// The blanks of a callsign, in a frame that is no longer in HDLC, read as up to six flags.
constexpr unsigned sure_preamble = 7;

struct Settings {
    bool g3ruh = false;
    std::size_t lead_flags = 9;
    std::size_t tail_flags = 4;
};

class Modulator {
public:
    explicit Modulator(bool g3ruh) : g3ruh_(g3ruh) {}

    void add_flags(std::size_t count) {
        for (std::size_t bit = 0; bit < 8 * count; ++bit) {
            add_bit((flag >> (bit % 8)) & 1U);
        }
    }

    void add_stuffed(ByteView bytes) {
        unsigned ones = 0;
        for (std::size_t index = 0; index < 8 * bytes.size(); ++index) {
            const unsigned bit = (bytes[index / 8] >> (index % 8)) & 1U;
            add_bit(bit);
            ones = bit == 1 ? ones + 1 : 0;
            if (ones == 5) {
                add_bit(0);
                ones = 0;
            }
        }
    }

    [[nodiscard]] const Bytes& packed() const { return packed_; }

private:
    void add_bit(unsigned bit) {
        level_ ^= bit ^ 1U;
        const unsigned out = g3ruh_ ? (level_ ^ (sent_ >> 11U) ^ (sent_ >> 16U)) & 1U : level_;
        sent_ = sent_ << 1U | out;
        packed_.resize(count_ / 8 + 1);
        packed_.back() |= static_cast<std::uint8_t>(out << (7 - count_ % 8));
        ++count_;
    }

    bool g3ruh_;
    unsigned level_ = 0;
    std::uint32_t sent_ = 0;
    Bytes packed_;
    std::size_t count_ = 0;
};

// What eight bits leave after unstuffing, given the 1s that came before them.
struct Step {
    std::uint8_t bits = 0;
    /// 0 if a run of six 1s is among them, which needs a closer look.
    std::uint8_t count = 0;
    std::uint8_t ones = 0;
};

constexpr Step step_of(unsigned ones, unsigned byte) {
    unsigned bits = 0;
    unsigned count = 0;
    for (unsigned mask = 0x80; mask != 0 && ones < 6; mask >>= 1U) {
        const unsigned bit = (byte & mask) != 0 ? 1 : 0;
        if (bit == 1 || ones < 5) {
            bits |= bit << count++;
        }
        ones = bit == 1 ? ones + 1 : 0;
    }
    return {static_cast<std::uint8_t>(bits), static_cast<std::uint8_t>(ones < 6 ? count : 0),
            static_cast<std::uint8_t>(ones)};
}

constexpr auto steps = [] {
    std::array<std::array<Step, 256>, 8> table{};
    for (unsigned ones = 0; ones < table.size(); ++ones) {
        for (unsigned byte = 0; byte < 256; ++byte) {
            table[ones][byte] = step_of(ones, byte);
        }
    }
    return table;
}();

class Demodulator {
public:
    explicit Demodulator(bool g3ruh) : g3ruh_(g3ruh) {}

    void feed(ByteView bits, std::size_t count, const Sink& sink) {
        for (const std::uint8_t byte : bits.first(count / 8)) {
            const unsigned data = line_to_data(byte, 8);
            const Step step = steps[ones_][data];
            if (step.count == 0) {
                take_singly(data, 8, sink);
                continue;
            }
            ones_ = step.ones;
            position_ += 8;
            store(step.bits, step.count);
        }
        if (const unsigned rest = count % 8; rest > 0) {
            take_singly(line_to_data(bits[count / 8] >> (8 - rest), rest), rest, sink);
        }
    }

    /// Whether flags have come in a row, as they do around a frame and hardly ever in noise.
    [[nodiscard]] bool saw_preamble() const { return saw_preamble_; }

private:
    // Undoes the scrambler and NRZI for the `count` lowest bits, the first one highest.
    unsigned line_to_data(unsigned bits, unsigned count) {
        heard_ = heard_ << count | bits;
        const std::uint32_t levels = g3ruh_ ? heard_ ^ (heard_ >> 12U) ^ (heard_ >> 17U) : heard_;
        return ~(levels ^ (levels >> 1U)) & ((1U << count) - 1);
    }

    void store(unsigned bits, unsigned count) {
        pending_ |= bits << pending_count_;
        pending_count_ += count;
        if (pending_count_ >= 8) {
            frame_[size_] = static_cast<std::uint8_t>(pending_);
            size_ = std::min(size_ + 1, frame_.size() - 1);
            pending_ >>= 8U;
            pending_count_ -= 8;
        }
    }

    void take_singly(unsigned bits, unsigned count, const Sink& sink) {
        while (count-- > 0) {
            ++position_;
            const unsigned bit = (bits >> count) & 1U;
            if (bit == 0 && ones_ == 6) {
                close_frame(sink);
            } else if (ones_ >= 6) {
                in_frame_ = false;
            } else if (bit == 1 || ones_ < 5) {
                store(bit, 1);
            }
            ones_ = bit == 1 ? std::min(ones_ + 1, 7U) : 0;
        }
    }

    void close_frame(const Sink& sink) {
        // The flag's first seven bits have been stored too.
        const bool is_whole_bytes = in_frame_ && pending_count_ == 7;
        const bool is_flag_only = is_whole_bytes && size_ == 0;
        const bool is_credible = size_ >= shortest_trusted_frame + fcs_size || (after_sure_ && size_ > fcs_size);
        const bool is_frame = is_whole_bytes && is_credible && size_ < frame_.size() - 1 && has_good_fcs();
        if (is_frame) {
            sink.accept({ByteView(frame_).first(size_ - fcs_size), {{"bit_offset", start_}}, start_ / 8});
        }
        flags_in_a_row_ = is_flag_only ? flags_in_a_row_ + 1 : 1;
        saw_preamble_ = saw_preamble_ || flags_in_a_row_ >= sure_preamble;
        after_sure_ = is_frame || is_flag_only || position_ == 8;
        start_ = position_ - std::min<std::uint64_t>(position_, 8);
        in_frame_ = true;
        size_ = 0;
        pending_ = 0;
        pending_count_ = 0;
    }

    [[nodiscard]] bool has_good_fcs() const {
        return crc16_x25(ByteView(frame_).first(size_ - fcs_size)) ==
               load_le<std::uint16_t>(frame_, size_ - fcs_size);
    }

    bool g3ruh_;
    std::uint32_t heard_ = 0;
    std::uint64_t position_ = 0;
    unsigned ones_ = 0;
    unsigned pending_ = 0;
    unsigned pending_count_ = 0;
    /// A frame that reaches its last byte is over the limit.
    Bytes frame_ = Bytes(max_frame_size + fcs_size + 2);
    std::size_t size_ = 0;
    std::uint64_t start_ = 0;
    unsigned flags_in_a_row_ = 0;
    bool in_frame_ = false;
    bool after_sure_ = false;
    bool saw_preamble_ = false;
};

class Hdlc final : public Layer {
public:
    explicit Hdlc(const Settings& settings) : settings_(settings), demodulator_(settings.g3ruh) {}

    std::vector<Bytes> encode(ByteView payload) override {
        check_size("hdlc", payload.size(), 1, max_frame_size);
        Bytes frame = to_bytes(payload);
        append_le(frame, crc16_x25(payload));
        Modulator modulator(settings_.g3ruh);
        modulator.add_flags(settings_.lead_flags);
        modulator.add_stuffed(frame);
        modulator.add_flags(settings_.tail_flags);
        return {modulator.packed()};
    }

    void decode(ByteView frame, const Sink& sink) override {
        bool accepted = false;
        const auto accept = [&](const Frame& found) {
            accepted = true;
            sink.accept(found);
        };
        Demodulator alone(settings_.g3ruh);
        alone.feed(frame, 8 * frame.size(), {accept});
        if (!accepted) {
            sink.refuse(std::string(alone.saw_preamble() ? "hdlc: the FCS is wrong" : no_frame_found));
        }
    }

    void search(ByteView bytes, const Sink& sink) override { search_bits(bytes, 8 * bytes.size(), sink); }
    void search_bits(ByteView bits, std::size_t count, const Sink& sink) override {
        demodulator_.feed(bits, count, sink);
    }
    void finish(const Sink& /*sink*/) override { demodulator_ = Demodulator(settings_.g3ruh); }

private:
    Settings settings_;
    Demodulator demodulator_;
};

std::unique_ptr<Layer> make_hdlc(const Options& given, const Context& /*context*/) {
    Settings settings{.g3ruh = given.flag("g3ruh")};
    // The descrambler needs 17 bits to fall into step.
    given.number("lead-flags", settings.lead_flags, settings.g3ruh ? 5 : 3, 4096);
    given.number("tail-flags", settings.tail_flags, 1, 4096);
    return std::make_unique<Hdlc>(settings);
}

}  // namespace

Kind hdlc_kind() {
    return {"hdlc",
            {{"g3ruh", "", "Scrambled, as is usual at 9600 baud"},
             {"lead-flags", "N", "Flags before the frame (9)"},
             {"tail-flags", "N", "Flags after it (4)"}},
            make_hdlc,
            true};
}

}  // namespace groundpipe::framing
