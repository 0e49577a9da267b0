// The debug UART prints log lines as they are and a response between two fences. It may also dump each radio
// packet, just before the same content appears as text; that content is reported once.
#include <fmt/core.h>

#include <utility>

#include "base/hex.hpp"
#include "base/text.hpp"
#include "capture/formats.hpp"
#include "cts1/console/stamps.hpp"
#include "cts1/console/strays.hpp"
#include "cts1/decoder.hpp"

namespace groundpipe::capture {
namespace {

constexpr std::string_view fence = "==========================";
constexpr std::string_view dump_start = "AX100 Down [";
constexpr std::string_view inhibited = "AX100 downlink inhibited";
constexpr std::size_t most_fenced = 2 * cts1::max_response_text;

// From the log line "... Telecommand 'NAME' executed. Duration=Nms, err=CODE".
struct Execution {
    std::string command;
    std::optional<unsigned> duration_ms;
    std::optional<unsigned> code;
    bool scheduled = false;
};

std::optional<Execution> parse_execution(const cts1::Log& log) {
    std::string_view rest = log.message;
    if (log.system != "TCMD" || !take_until(rest, '\'').ends_with("Telecommand ")) {
        return std::nullopt;
    }
    Execution execution{std::string(take_until(rest, '\''))};
    execution.duration_ms =
        consume(rest, " executed. Duration=") ? parse_int<unsigned>(take_while(rest, is_digit)) : std::nullopt;
    execution.code = consume(rest, "ms, err=") ? parse_int<unsigned>(take_while(rest, is_digit)) : std::nullopt;
    execution.scheduled = log.context == "scheduled";
    return execution.code ? std::optional(execution) : std::nullopt;
}

// White space differs between the two forms of a text, and line endings do not survive a terminal's log.
std::string squeezed(std::string_view text) {
    std::string rest(text);
    std::erase_if(rest, is_blank);
    return rest;
}

class Uart final : public LineFormat {
public:
    explicit Uart(const Listener& listener) : listener_(listener) {}

    std::optional<std::string> read(const Line& saved) override {
        const std::string_view unstamped = remove_stamp(saved.text);
        const Line line{drop_noise({unstamped, saved.number}), saved.number};
        if (trim(line.text) == fence) {
            fenced_ ? close_fence(true) : open_fence(line.number);
        } else if (const std::size_t dump = line.text.rfind(dump_start); dump != std::string_view::npos) {
            // A dump that has run into the line before it may itself be whole.
            const std::string_view before = line.text.substr(0, dump);
            if (!before.starts_with(dump_start)) {
                read_text({before, line.number});
            } else if (auto fault = read_dump(before, line.number)) {
                listener_.damage(std::move(*fault), as_bytes(before), {line.number});
            }
            return read_dump(line.text.substr(dump), line.number);
        } else if (!line.text.starts_with(inhibited)) {
            read_text(line);
        }
        return std::nullopt;
    }

    void finish() override {
        release_cut_log();
        if (fenced_) {
            close_fence(false);
        }
        release_parts();
    }

private:
    struct Held {
        Bytes bytes;
        std::size_t line;
    };

    std::string_view remove_stamp(std::string_view line) {
        if (fenced_ && !is_fence_line(line)) {
            return stamps_.remove_known(line);
        }
        const bool knew_form = stamps_.knows_form();
        const std::string_view rest = stamps_.remove(line);
        // A log's first line may lack its stamp. If that was a fence, the text since still has them.
        if (fenced_ && !knew_form && stamps_.knows_form()) {
            const std::string stamped = std::exchange(text_, {});
            for (std::string_view lines = stamped; !lines.empty();) {
                text_.append(stamps_.remove_known(take_until(lines, '\n'))).push_back('\n');
            }
        }
        return rest;
    }

    std::string_view drop_noise(const Line& line) {
        const std::size_t stray = fenced_ ? 0 : count_stray_bytes(line.text, opens_log_);
        opens_log_ = opens_log_ && stray == 0 && !is_firmware_line(line.text);
        if (stray == 0) {
            return line.text;
        }
        const std::string_view noise = line.text.substr(0, std::min(stray, most_noise_shown));
        listener_.damage("noise among the text", as_bytes(noise), {line.number});
        return remove_stamp(line.text.substr(stray));
    }

    std::optional<std::string> read_dump(std::string_view text, std::size_t number) {
        take_until(text, '(');
        const auto stated = parse_int<std::size_t>(take_while(text, is_digit));
        if (text.starts_with("B, raw)")) {
            return std::nullopt;
        }
        release_cut_log();
        Held packet{{}, number};
        if (!stated || !consume(text, "B, hex):") || try_parse_hex(text, packet.bytes)) {
            return "a packet dump is damaged: other text has run into it";
        }
        if (packet.bytes.size() != *stated) {
            return fmt::format("a packet dump states {} bytes but holds {}", *stated, packet.bytes.size());
        }
        const cts1::Record record = peek_.decode(packet.bytes, {});
        if (const auto* part = std::get_if<cts1::Response>(&record.body)) {
            hold_part(*part, std::move(packet));
            return std::nullopt;
        }
        if (const auto* log = std::get_if<cts1::Log>(&record.body)) {
            echo_ = log->text;
            if (auto execution = parse_execution(*log)) {
                execution_ = std::move(execution);
            }
            // The text that follows has all of a line that the packet had to cut.
            if (packet.bytes.back() != '\n') {
                cut_log_ = std::move(packet);
                return std::nullopt;
            }
        }
        listener_.packet(packet.bytes, {number});
        return std::nullopt;
    }

    // Parts wait until all are there: if one is damaged, the fenced text stands in for them.
    void hold_part(const cts1::Response& part, Held packet) {
        if (part.part <= last_part_ || part.tssent != tssent_) {
            release_parts();
        }
        radio_text_ = (parts_.empty() ? "" : radio_text_.value_or("")).append(part.text);
        tssent_ = part.tssent;
        last_part_ = part.part;
        parts_.push_back(std::move(packet));
        if (parts_.size() == part.parts) {
            release_parts();
        }
    }

    void release_parts() {
        for (const Held& part : std::exchange(parts_, {})) {
            listener_.packet(part.bytes, {part.line});
        }
    }

    void release_cut_log() {
        if (const auto held = std::exchange(cut_log_, std::nullopt)) {
            listener_.packet(held->bytes, {held->line});
        }
    }

    void read_text(const Line& line) {
        if (fenced_) {
            // A new command's log line in here means that a fence was lost.
            const bool overrun =
                text_.size() > most_fenced || (!execution_ && cts1::parse_log(line.text).parsed && text_.empty());
            if (!overrun && !(parse_execution(cts1::parse_log(line.text)) && !is_log_report())) {
                text_.append(line.text).push_back('\n');
                return;
            }
            close_fence(false);
        }
        if (trim(line.text).empty()) {
            return;
        }
        std::string_view echo = echo_;
        const std::string_view first = take_until(echo, '\n');
        if (cut_log_ && (squeezed(line.text).starts_with(squeezed(first)) ||
                         squeezed(first).starts_with(squeezed(line.text)))) {
            cut_log_.reset();
        } else if (!cut_log_ && !first.empty() && trim(first) == trim(line.text)) {
            echo_ = std::string(echo);
            return;
        }
        release_cut_log();
        echo_.clear();
        const cts1::Log log = cts1::parse_log(line.text);
        if (auto execution = parse_execution(log)) {
            release_parts();
            radio_text_.reset();
            execution_ = std::move(execution);
        }
        listener_.record({log, {line.number}});
    }

    [[nodiscard]] bool is_log_report() const { return execution_ && execution_->command.starts_with("log_report"); }

    void open_fence(std::size_t number) {
        release_cut_log();
        fenced_ = number;
        text_.clear();
    }

    void close_fence(bool whole) {
        const std::size_t number = *std::exchange(fenced_, std::nullopt);
        const Execution execution = std::exchange(execution_, std::nullopt).value_or(Execution{});
        const auto radio_text = std::exchange(radio_text_, std::nullopt);
        text_.resize(text_.size() - (text_.empty() ? 0 : 1));
        if ((parts_.empty() && radio_text && squeezed(*radio_text) == squeezed(text_)) ||
            (!whole && text_.empty())) {
            return;
        }
        cts1::Response response{parts_.empty() ? 0 : tssent_, execution.code, execution.duration_ms};
        response.missing.assign(whole ? 0 : 1, 1);
        response.text = text_;
        response.command = execution.command;
        response.scheduled = execution.scheduled;
        parts_.clear();
        listener_.record({response, {number}});
    }

    const Listener& listener_;
    StampRemover stamps_;
    bool opens_log_ = true;  ///< None of the firmware's lines has come yet.
    cts1::Decoder peek_;
    std::string echo_;  ///< What the last log packet held, and so is due as text.
    std::optional<Held> cut_log_;
    std::optional<Execution> execution_;
    std::vector<Held> parts_;
    std::uint64_t tssent_ = 0;
    unsigned last_part_ = 0;
    std::optional<std::string> radio_text_;
    std::optional<std::size_t> fenced_;  ///< The line of the open fence.
    std::string text_;
};

}  // namespace

std::unique_ptr<LineFormat> make_uart(const Listener& listener) { return std::make_unique<Uart>(listener); }

bool is_fence_line(std::string_view line) {
    return trim(line.substr(stamp_before_firmware_line(line).value_or(0))) == fence;
}

bool is_uart_line(std::string_view line) { return is_firmware_line(line) || stamp_before_firmware_line(line); }

bool is_firmware_line(std::string_view line) {
    return trim(line) == fence || line.starts_with(dump_start) || cts1::parse_log(line).parsed;
}

}  // namespace groundpipe::capture
