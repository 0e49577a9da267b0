#include "framing/ax25.hpp"

#include <algorithm>

#include "framing/kinds.hpp"

namespace groundpipe::ax25 {
namespace {

constexpr std::string_view group = "ax25";
constexpr std::size_t call_size = 6;
constexpr std::size_t address_size = 7;
constexpr std::size_t most_digipeaters = 8;
constexpr std::size_t plain_header_size = 2 * address_size + 2;
constexpr std::uint8_t command_bit = 0x80;
constexpr std::uint8_t reserved_bits = 0x60;
constexpr std::uint8_t last_bit = 0x01;
constexpr std::uint8_t ui = 0x03;
constexpr std::uint8_t poll_bit = 0x10;
constexpr std::uint8_t no_upper_layer = 0xF0;

bool is_call_character(char c) { return is_digit(c) || (c >= 'A' && c <= 'Z'); }
bool is_ui(std::uint8_t control) { return (control & ~unsigned{poll_bit}) == ui; }
bool has_pid(std::uint8_t control) { return is_ui(control) || (control & 1U) == 0; }

bool is_shifted_text(ByteView call) {
    return std::ranges::all_of(call, [](std::uint8_t byte) { return byte % 2 == 0 && byte >= 2 * ' '; });
}

bool is_unshifted_call(ByteView call) {
    std::string_view text = as_text(call);
    const bool has_name = take_while(text, is_call_character).size() >= 3;
    return has_name && trim(text).empty();
}

bool is_proper_call(ByteView address) {
    const auto is_proper = [](std::uint8_t byte) {
        return byte == 2 * ' ' || is_call_character(static_cast<char>(byte / 2));
    };
    return address[0] != 2 * ' ' && std::ranges::all_of(address.first(call_size), is_proper);
}

std::string read_address(ByteView bytes) {
    const ByteView call = bytes.first(call_size);
    const bool is_unshifted = !is_shifted_text(call) && is_unshifted_call(call);
    Address address{"", (bytes[call_size] >> 1U) & 0x0FU};
    for (const std::uint8_t byte : call) {
        address.call.push_back(static_cast<char>(is_unshifted ? byte : byte >> 1U));
    }
    address.call = trim(address.call);
    return address.text();
}

// 0 unless the addresses are well formed, and a control byte follows them.
std::size_t count_addresses(ByteView bytes) {
    for (std::size_t count = 1; count <= 2 + most_digipeaters && count * address_size < bytes.size(); ++count) {
        const ByteView address = bytes.subspan((count - 1) * address_size, address_size);
        if (!is_shifted_text(address.first(call_size))) {
            return 0;
        }
        if ((address[call_size] & last_bit) != 0) {
            return count >= 2 ? count : 0;
        }
    }
    return 0;
}

// Some satellites get the addresses wrong, and are known only by the two bytes that follow.
bool has_loose_header(ByteView bytes) {
    return bytes.size() >= plain_header_size &&
           (is_ui(bytes[plain_header_size - 2]) || bytes[plain_header_size - 1] == no_upper_layer);
}

framing::Frame read_frame(ByteView bytes, std::size_t addresses, bool with_pid) {
    std::vector<std::string> via;
    for (std::size_t index = 2; index < addresses; ++index) {
        via.push_back(read_address(bytes.subspan(index * address_size)));
    }
    const ByteView rest = bytes.subspan(addresses * address_size);
    framing::Frame frame{rest.subspan(with_pid ? 2 : 1), {}};
    frame.fields.push_back({"source", read_address(bytes.subspan(address_size)), group});
    frame.fields.push_back({"destination", read_address(bytes), group});
    frame.fields.push_back({"via", join(via, ","), group, std::move(via)});
    frame.fields.push_back({"control", rest[0], group});
    if (with_pid) {
        frame.fields.push_back({"pid", rest[1], group});
    }
    return frame;
}

std::optional<framing::Frame> read_leniently(ByteView bytes) {
    const std::size_t addresses = count_addresses(bytes);
    if (addresses == 0) {
        return has_loose_header(bytes) ? std::optional(read_frame(bytes, 2, true)) : std::nullopt;
    }
    const ByteView rest = bytes.subspan(addresses * address_size);
    return read_frame(bytes, addresses, has_pid(rest[0]) && rest.size() > 1);
}

void append_address(Bytes& frame, const Address& address, std::uint8_t top_bit) {
    for (std::size_t index = 0; index < call_size; ++index) {
        const char c = index < address.call.size() ? address.call[index] : ' ';
        frame.push_back(static_cast<std::uint8_t>(2 * c));
    }
    frame.push_back(static_cast<std::uint8_t>(top_bit | reserved_bits | address.ssid << 1U));
}

// Sends UI command frames.
class Layer final : public framing::Layer {
public:
    /// Empty if it is only to decode.
    explicit Layer(Bytes header) : header_(std::move(header)) {}

    std::vector<Bytes> encode(ByteView payload) override {
        if (header_.empty()) {
            throw UsageError("ax25 needs both callsigns to send; give --from and --to");
        }
        framing::check_size("ax25", payload.size(), 0, framing::max_frame_size - header_.size());
        Bytes frame = header_;
        append(frame, payload);
        return {frame};
    }

    void decode(ByteView bytes, const framing::Sink& sink) override {
        if (const auto frame = read_leniently(bytes)) {
            sink.accept(*frame);
        } else {
            sink.report(
                {fmt::format("ax25: these {} do not open with an AX.25 header", count_of(bytes.size(), "byte")),
                 bytes});
        }
    }

    // AX.25 marks no boundaries, so a stream is one frame.
    void search(ByteView bytes, const framing::Sink& /*sink*/) override {
        framing::check_size("ax25", stream_.size() + bytes.size(), 0, framing::max_frame_size);
        append(stream_, bytes);
    }

    void finish(const framing::Sink& sink) override {
        if (!stream_.empty()) {
            decode(std::exchange(stream_, {}), sink);
        }
    }

    [[nodiscard]] bool delimits() const override { return false; }

private:
    Bytes header_;
    Bytes stream_;
};

std::unique_ptr<framing::Layer> make_layer(const framing::Options& given, const framing::Context& context) {
    std::optional<Address> from;
    std::optional<Address> to;
    std::vector<Address> via;
    std::uint8_t pid = no_upper_layer;
    given.read("from", [&](const std::string& text) { from = Address::parse(text); });
    given.read("to", [&](const std::string& text) { to = Address::parse(text); });
    given.read_list("via", [&](std::string_view text) {
        via.push_back(Address::parse(text));
        if (via.size() > most_digipeaters) {
            throw InputError("a frame has at most {} digipeaters", most_digipeaters);
        }
    });
    given.number("pid", pid, 0, 255);
    if (!from || !to) {
        return std::make_unique<Layer>(Bytes{});
    }
    if (context.side == framing::Side::satellite) {
        std::swap(from, to);
        via.clear();
    }
    Bytes header;
    append_address(header, *to, command_bit);
    append_address(header, *from, 0);
    for (const Address& digipeater : via) {
        append_address(header, digipeater, 0);
    }
    header.back() |= last_bit;
    header.push_back(ui);
    header.push_back(pid);
    return std::make_unique<Layer>(std::move(header));
}

}  // namespace

Address Address::parse(std::string_view text) {
    std::string_view rest = text;
    const std::string call = uppered(take_while(rest, [](char c) { return c != '-'; }));
    const bool has_ssid = consume(rest, "-");
    const std::optional<unsigned> ssid = has_ssid ? parse_int<unsigned>(rest) : 0U;
    if (call.empty() || call.size() > call_size || !std::ranges::all_of(call, is_call_character)) {
        throw InputError("{} is not a callsign: that is 1 to 6 letters and digits, and perhaps -SSID", quote(text));
    }
    if (!ssid || *ssid > 15) {
        throw InputError("the SSID of {} is not a number from 0 to 15", quote(text));
    }
    return {call, *ssid};
}

std::string Address::text() const { return ssid == 0 ? call : fmt::format("{}-{}", call, ssid); }

std::optional<framing::Frame> recognise(ByteView bytes) {
    if (const std::size_t addresses = count_addresses(bytes); addresses > 0) {
        const bool is_sure = is_ui(bytes[addresses * address_size]) ||
                             (is_proper_call(bytes) && is_proper_call(bytes.subspan(address_size)));
        return is_sure ? read_leniently(bytes) : std::nullopt;
    }
    if (bytes.size() < plain_header_size || !is_ui(bytes[plain_header_size - 2])) {
        return std::nullopt;
    }
    const ByteView destination = bytes.first(call_size);
    const ByteView source = bytes.subspan(address_size, call_size);
    const bool has_calls = (is_shifted_text(destination) && is_shifted_text(source)) ||
                           (is_unshifted_call(destination) && is_unshifted_call(source));
    return has_calls ? read_leniently(bytes) : std::nullopt;
}

}  // namespace groundpipe::ax25

namespace groundpipe::framing {

Kind ax25_kind() {
    return {"ax25",
            {{"from", "CALL[-SSID]", "The station's callsign"},
             {"to", "CALL[-SSID]", "The satellite's callsign"},
             {"via", "CALL[,CALL...]", "Digipeaters, in order", Option::Form::list},
             {"pid", "N", "The protocol identifier (0xF0)"}},
            ax25::make_layer};
}

}  // namespace groundpipe::framing
