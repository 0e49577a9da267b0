// gr-satellites --hexdump:  "pdu length = N bytes", rows like "0010: 49 8f ...", then a line of stars.
// Another thread's log lines can land anywhere, even between the two digits of a byte.
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/hex.hpp"
#include "base/text.hpp"
#include "capture/formats.hpp"
#include "framing/layer.hpp"

namespace groundpipe::capture {
namespace {

constexpr std::size_t row_bytes = 16;
constexpr std::size_t label_size = 6;

std::optional<std::size_t> stated_length(std::string_view line) {
    const std::size_t at = std::min(line.find("pdu length"), line.find("pdu_length"));
    if (at == std::string_view::npos) {
        return std::nullopt;
    }
    line.remove_prefix(at);
    take_until(line, '=');
    line = trim(line);
    return parse_int<std::size_t>(take_while(line, is_digit));
}

class Hexdump final : public LineFormat {
public:
    explicit Hexdump(const Listener& listener) : listener_(listener) {}

    std::optional<std::string> read(const Line& line) override {
        if (const auto length = stated_length(line.text); length || line.text.starts_with("*****")) {
            finish();
            length_ = std::min(length.value_or(0), framing::max_frame_size);
            origin_.line = line.number;
            stray_reported_ = false;
        } else if (length_ > 0) {
            continue_row(line.text);
        } else if (line.text.starts_with("0000: ") && !std::exchange(stray_reported_, true)) {
            return "a hex dump without its 'pdu length' line";
        }
        return std::nullopt;
    }

    void finish() override {
        if (length_ > 0) {
            listener_.damage(fmt::format("the dump states {} bytes, but its rows give {}", length_, bytes_.size()),
                             bytes_, origin_);
        }
        reset();
    }

private:
    void reset() {
        length_ = 0;
        bytes_.clear();
        row_.clear();
        doubtful_.clear();
    }

    // The text of the row that is due, with ? for a digit.
    [[nodiscard]] std::string pattern() const {
        std::string text = fmt::format("{:04x}: ", bytes_.size());
        for (std::size_t i = 0; i < std::min(row_bytes, length_ - bytes_.size()); ++i) {
            text += "?? ";
        }
        return text;
    }

    void continue_row(std::string_view line) {
        const std::string wanted = pattern();
        const auto fits = [](char want, char c) { return want == '?' ? hex_digit(c) >= 0 : want == to_lower(c); };
        // The word at which the row broke off may begin with some of its characters: keep the split that fits best.
        std::string best;
        std::size_t best_gain = 0;
        for (std::size_t kept = 0; kept <= std::min(doubtful_.size(), label_size - 1); ++kept) {
            const std::string head = row_ + doubtful_.substr(0, kept);
            const std::string joined = head + std::string(line.substr(0, wanted.size())) + " ";
            std::size_t good =
                std::mismatch(wanted.begin(), wanted.end(), joined.begin(), joined.end(), fits).first -
                wanted.begin();
            good = good == 0 ? 0 : joined.rfind(' ', good - 1) + 1;
            if (good > head.size() + best_gain) {
                best_gain = good - head.size();
                best = joined.substr(0, good);
            }
        }
        if (best_gain == 0) {
            doubtful_ = doubtful_.empty() || row_.empty() ? line.substr(0, label_size) : doubtful_;
            return;
        }
        row_ = best;
        doubtful_ = line.substr(std::min(best_gain, line.size()), label_size);
        if (row_.size() == wanted.size()) {
            append(bytes_, parse_hex(std::exchange(row_, {}).substr(label_size)));
            doubtful_.clear();
        }
        if (bytes_.size() == length_) {
            listener_.packet(bytes_, origin_);
            reset();
        }
    }

    const Listener& listener_;
    Origin origin_;
    std::size_t length_ = 0;
    Bytes bytes_;
    std::string row_;
    std::string doubtful_;
    bool stray_reported_ = false;
};

}  // namespace

std::unique_ptr<LineFormat> make_hexdump(const Listener& listener) { return std::make_unique<Hexdump>(listener); }

bool is_hexdump_line(std::string_view line) {
    return contains(line, "DEBUG PRINT") || stated_length(line) || contains(line, " :debug: ");
}

}  // namespace groundpipe::capture
