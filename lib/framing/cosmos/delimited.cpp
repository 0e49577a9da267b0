// The protocols whose packets end at a mark:
//   TERMINATED write_hex read_hex strip discard sync fill
//   SLIP start strip read_unescape write_escape end esc esc_end esc_esc
//   COBS
#include "base/hex.hpp"
#include "framing/cosmos/protocol.hpp"

namespace groundpipe::cosmos {
namespace {

Extent extent_through(ByteView mark, ByteView bytes, std::size_t from = 0) {
    const std::size_t at = as_text(bytes).find(as_text(mark), from);
    return at == std::string_view::npos ? Extent{} : Extent{Extent::State::known, at + mark.size()};
}

void drop_ending(Bytes& data, ByteView mark) {
    if (!as_text(data).ends_with(as_text(mark))) {
        throw InputError("the frame does not end in {}", to_hex(mark));
    }
    data.resize(data.size() - mark.size());
}

class Terminated final : public Protocol {
public:
    Terminated(Opening opening, Bytes written, Bytes read, bool strip)
        : Protocol(std::move(opening)), written_(std::move(written)), read_(std::move(read)), strip_(strip) {}

    [[nodiscard]] Cutting cutting() const override { return Cutting::delimiter; }
    [[nodiscard]] Extent measure(ByteView bytes) const override { return extent_through(read_, bytes); }

    void open(Bytes& frame) const override {
        if (strip_) {
            drop_ending(frame, read_);
        }
        Protocol::open(frame);
    }

    void wrap(Bytes& data) const override {
        if (!written_.empty() && contains(as_text(data), as_text(written_))) {
            throw InputError("the packet holds the terminator {}, and would be cut there", to_hex(written_));
        }
        Protocol::wrap(data);
        append(data, written_);
    }

    void unwrap(Bytes& data) const override {
        drop_ending(data, written_);
        Protocol::unwrap(data);
    }

    void close(Bytes& packet) const override {
        Protocol::close(packet);
        if (strip_ || !as_text(packet).ends_with(as_text(read_))) {
            append(packet, read_);
        }
    }

private:
    Bytes written_;
    Bytes read_;
    bool strip_;
};

struct SlipRule {
    bool strip = true;
    bool unescapes = true;
    bool escapes = true;
    std::uint8_t end = 0xC0;
    std::uint8_t escape = 0xDB;
    std::uint8_t escaped_end = 0xDC;
    std::uint8_t escaped_escape = 0xDD;
};

// Its start character is the sync pattern.
class Slip final : public Protocol {
public:
    Slip(Bytes start, const SlipRule& rule) : Protocol({.sync = std::move(start)}), rule_(rule) {}

    [[nodiscard]] Cutting cutting() const override { return Cutting::delimiter; }
    [[nodiscard]] Extent measure(ByteView bytes) const override {
        return extent_through({&rule_.end, 1}, bytes, opening().sync.size());
    }

    void open(Bytes& frame) const override { take_out(frame, rule_.strip, rule_.unescapes); }
    void unwrap(Bytes& data) const override { take_out(data, true, rule_.escapes); }
    void wrap(Bytes& data) const override { put_in(data, rule_.escapes); }

    void close(Bytes& packet) const override {
        // Unless they are stripped, the definition holds the marks.
        const std::size_t start = opening().sync.size();
        if (!rule_.strip && packet.size() > start) {
            packet = to_bytes(ByteView(packet).subspan(start, packet.size() - start - 1));
        }
        put_in(packet, rule_.unescapes);
    }

private:
    void put_in(Bytes& data, bool escapes) const {
        Bytes frame = opening().sync;
        for (const std::uint8_t byte : data) {
            if (escapes && (byte == rule_.end || byte == rule_.escape)) {
                frame.push_back(rule_.escape);
                frame.push_back(byte == rule_.end ? rule_.escaped_end : rule_.escaped_escape);
            } else {
                frame.push_back(byte);
            }
        }
        frame.push_back(rule_.end);
        data = std::move(frame);
    }

    void take_out(Bytes& frame, bool strip, bool unescapes) const {
        std::size_t at = 0;
        if (strip) {
            drop_ending(frame, {&rule_.end, 1});
            at = opening().sync.size();
        }
        std::size_t size = 0;
        while (at < frame.size()) {
            std::uint8_t byte = frame[at++];
            const bool may_be_escape = unescapes && byte == rule_.escape && at < frame.size();
            if (may_be_escape && (frame[at] == rule_.escaped_end || frame[at] == rule_.escaped_escape)) {
                byte = frame[at++] == rule_.escaped_end ? rule_.end : rule_.escape;
            }
            frame[size++] = byte;
        }
        frame.resize(size);
    }

    SlipRule rule_;
};

// Each run of bytes that are not zero follows its length plus one. A run of 254 stands for no zero after it.
class Cobs final : public Protocol {
public:
    [[nodiscard]] Cutting cutting() const override { return Cutting::delimiter; }
    [[nodiscard]] Extent measure(ByteView bytes) const override { return extent_through({&zero, 1}, bytes); }

    void open(Bytes& frame) const override {
        drop_ending(frame, {&zero, 1});
        Bytes packet;
        for (ByteView rest = frame; !rest.empty();) {
            const std::size_t code = rest[0];
            if (code == 0 || code > rest.size()) {
                throw InputError("a COBS code points past the end of its frame");
            }
            append(packet, rest.subspan(1, code - 1));
            rest = rest.subspan(code);
            if (code <= longest_run && !rest.empty()) {
                packet.push_back(0);
            }
        }
        frame = std::move(packet);
    }

    void wrap(Bytes& data) const override {
        Bytes frame;
        ByteView rest = data;
        bool run_is_due = true;
        while (run_is_due) {
            const std::size_t run = std::min({as_text(rest).find('\0'), rest.size(), longest_run});
            frame.push_back(static_cast<std::uint8_t>(run + 1));
            append(frame, rest.first(run));
            rest = rest.subspan(run);
            run_is_due = !rest.empty();
            if (run_is_due && run < longest_run) {
                rest = rest.subspan(1);
            }
        }
        frame.push_back(0);
        data = std::move(frame);
    }

    void unwrap(Bytes& data) const override { open(data); }
    void close(Bytes& packet) const override { wrap(packet); }

private:
    static constexpr std::uint8_t zero = 0;
    static constexpr std::size_t longest_run = 254;
};

void read_character(Arguments& arguments, std::string_view name, std::uint8_t& target) {
    target = static_cast<std::uint8_t>(arguments.pattern(name, 8).value_or(target));
}

}  // namespace

std::unique_ptr<Protocol> make_terminated(Arguments& arguments, const framing::Context& /*context*/) {
    Bytes written = arguments.hex("the terminator to write");
    Bytes read = arguments.hex("the terminator to read");
    if (read.empty()) {
        throw InputError("it needs the terminator to write and the one to read, as in TERMINATED 0x0A 0x0A");
    }
    const bool strip = arguments.truth("strip").value_or(true);
    Opening opening = read_opening(arguments);
    opening.fill = arguments.truth("fill").value_or(false);
    return std::make_unique<Terminated>(std::move(opening), std::move(written), std::move(read), strip);
}

std::unique_ptr<Protocol> make_slip(Arguments& arguments, const framing::Context& /*context*/) {
    Bytes start;
    if (const auto character = arguments.pattern("the start character", 8)) {
        start.push_back(static_cast<std::uint8_t>(*character));
    }
    SlipRule rule;
    rule.strip = arguments.truth("strip").value_or(true);
    rule.unescapes = arguments.truth("read_unescape").value_or(true);
    rule.escapes = arguments.truth("write_escape").value_or(true);
    read_character(arguments, "the end character", rule.end);
    read_character(arguments, "the escape character", rule.escape);
    read_character(arguments, "the escaped end", rule.escaped_end);
    read_character(arguments, "the escaped escape", rule.escaped_escape);
    return std::make_unique<Slip>(std::move(start), rule);
}

std::unique_ptr<Protocol> make_cobs(Arguments& /*arguments*/, const framing::Context& /*context*/) {
    return std::make_unique<Cobs>();
}

}  // namespace groundpipe::cosmos
