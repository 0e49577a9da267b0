// One packet a line, as hex digits.
#include "base/hex.hpp"

#include "base/text.hpp"
#include "capture/formats.hpp"
#include "capture/spellings.hpp"

namespace groundpipe::capture {
namespace {

std::string_view digits_of(std::string_view line) { return bare_cell(strip_comment(line)); }

class Hex final : public LineFormat {
public:
    explicit Hex(const Listener& listener) : listener_(listener) {}

    std::optional<std::string> read(const Line& line) override {
        // The buffer only grows, so that the usual line costs no clearing.
        const std::size_t size = line.text.size() / 2;
        bytes_.resize(std::max(bytes_.size(), size));
        if (size > 0 && read_hex(line.text, bytes_.data())) {
            listener_.packet(ByteView(bytes_).first(size), {line.number});
            return std::nullopt;
        }
        auto fault = try_parse_printed_hex(digits_of(line.text), bytes_);
        if (!fault && !bytes_.empty()) {
            listener_.packet(bytes_, {line.number});
        }
        return fault;
    }

private:
    const Listener& listener_;
    Bytes bytes_;
};

}  // namespace

std::unique_ptr<LineFormat> make_hex(const Listener& listener) { return std::make_unique<Hex>(listener); }

bool is_hex_line(std::string_view line) {
    Bytes bytes;
    return !try_parse_printed_hex(digits_of(line), bytes) && !bytes.empty();
}

}  // namespace groundpipe::capture
