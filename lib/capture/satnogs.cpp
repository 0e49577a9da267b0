// A SatNOGS DB export:  2026-05-28 17:35:42|HEX[|observation|station], in UTC.
#include "base/error.hpp"
#include "base/hex.hpp"
#include "base/text.hpp"
#include "capture/formats.hpp"

namespace groundpipe::capture {
namespace {

constexpr std::size_t longest_station = 256;

// A spreadsheet that has saved the file may have changed the separator.
char separator_of(std::string_view row) {
    const std::size_t at = contains(row, "|") ? row.find('|') : row.find_first_of(",;\t");
    return at == std::string_view::npos ? '|' : row[at];
}

class Satnogs final : public LineFormat {
public:
    explicit Satnogs(const Listener& listener) : listener_(listener) {}

    std::optional<std::string> read(const Line& line) override {
        std::string_view row = bare_cell(line.text);
        if (row.find_first_not_of('|') == std::string_view::npos || row.starts_with('#')) {
            return std::nullopt;
        }
        const char separator = separator_of(row);
        const std::string_view time = bare_cell(take_until(row, separator));
        const std::string_view digits = bare_cell(take_until(row, separator));
        take_until(row, separator);
        if (digits.empty()) {
            return "not a SatNOGS row, which is TIME|HEX";
        }
        if (auto fault = try_parse_hex(digits, bytes_)) {
            return "in the frame, " + *fault;
        }
        const cts1::Origin origin{line.number, 0, parse_iso_time(time),
                                  bare_cell(take_until(row, separator)).substr(0, longest_station)};
        if (!origin.received) {
            // The packet is worth more than its time, so it goes on.
            listener_.damage(
                fmt::format("the time {} is ambiguous or malformed; write YYYY-MM-DD HH:MM:SS", quote(time)), {},
                origin);
        }
        listener_.packet(bytes_, origin);
        return std::nullopt;
    }

private:
    const Listener& listener_;
    Bytes bytes_;
};

}  // namespace

std::unique_ptr<LineFormat> make_satnogs(const Listener& listener) { return std::make_unique<Satnogs>(listener); }

bool is_satnogs_line(std::string_view line) {
    std::string_view row = bare_cell(line);
    const char separator = separator_of(row);
    const std::string_view time = bare_cell(take_until(row, separator));
    // A spreadsheet may have turned the time into a day number with a fraction.
    return !time.empty() && is_digit(time[0]) && (contains(time, ":") || time.find('.') == 5) &&
           is_hex_line(take_until(row, separator));
}

}  // namespace groundpipe::capture
