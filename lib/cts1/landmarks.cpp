// How CTS-SAT-1's packets are told in a stream of unknown format.
#include "capture/landmarks.hpp"

#include <array>

#include "base/text.hpp"
#include "cts1/console/strays.hpp"

namespace groundpipe::capture {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t shortest_credible_payload = 16;
constexpr std::size_t most_bytes_shown = 4096;
constexpr std::array<std::string_view, 8> header_spellings{"c2a28a00",       "c2 a2 8a 00",     "c2:a2:8a:00",
                                                           "c2,a2,8a,00",    "c2, a2, 8a, 00",  "0xc2 0xa2 0x8a",
                                                           "0xc2,0xa2,0x8a", "0xc2, 0xa2, 0x8a"};

// The debug UART takes any line for a log line, but noise is not one.
class WaryConsole final : public LineFormat {
public:
    explicit WaryConsole(const Listener& listener)
        : listener_(listener),
          checked_{listener.packet, [this](const cts1::Record& record) { check(record); }},
          console_(make_uart(checked_)) {}

    std::optional<std::string> read(const Line& line) override { return console_->read(line); }
    void finish() override { console_->finish(); }

private:
    void check(const cts1::Record& record) const {
        const auto* log = std::get_if<cts1::Log>(&record.body);
        const bool is_noise = log != nullptr && !log->parsed && after_noise(log->text) != log->text;
        if (is_noise) {
            listener_.damage("noise among the text", as_bytes(log->text.substr(0, most_bytes_shown)),
                             record.origin);
        } else {
            listener_.record(record);
        }
    }

    const Listener& listener_;
    Listener checked_;
    std::unique_ptr<LineFormat> console_;
};

}  // namespace

bool spells_downlink_header(std::string_view line) {
    const std::string text = lowered(line);
    const auto is_in_text = [&](std::string_view spelling) { return contains(text, spelling); };
    return std::ranges::any_of(header_spellings, is_in_text) || contains(line, "wqKKA");
}

namespace landmarks {

std::string_view header() { return "\xC2\xA2\x8A\0"sv; }

bool has_header_in_kiss(std::string_view bytes) { return contains(bytes, "\xC0\0\xC2\xA2\x8A\0"sv); }

// The gateway also has a port for CTS-SAT-1's packets without their header.
Verdict is_bare_packet(ByteView opening, std::size_t size) {
    if (size < shortest_credible_payload || size > cts1::max_content + 2) {
        return Verdict::no;
    }
    if (opening.size() < shortest_credible_payload) {
        return Verdict::undecided;
    }
    const cts1::PacketType type{opening[0]};
    const ByteView content = opening.subspan(1, shortest_credible_payload - 1);
    switch (type) {
        case cts1::PacketType::log:
            return verdict_of(std::ranges::none_of(as_text(content), is_control));
        case cts1::PacketType::response: {
            const unsigned part = content[cts1::response_header_size - 2];
            const unsigned parts = content[cts1::response_header_size - 1];
            const bool has_text = !is_control(as_text(content)[cts1::response_header_size]);
            return verdict_of(part >= 1 && part <= parts && has_text);
        }
        case cts1::PacketType::file_chunk:
            return verdict_of(size > cts1::max_content);
        default:
            return verdict_of(cts1::is_layout_size(type, size));
    }
}

bool is_garbled_console_line(std::string_view line) { return has_odd_time(line); }

std::unique_ptr<LineFormat> make_wary_console(const Listener& listener) {
    return std::make_unique<WaryConsole>(listener);
}

}  // namespace landmarks
}  // namespace groundpipe::capture
