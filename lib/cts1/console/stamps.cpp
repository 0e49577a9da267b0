// [2026-05-28 17:35:42.123] from minicom, tio and Tera Term;  May 28 17:35:42 from ts;  [1.000213 0.000107] from
// grabserial;  17:35:42.123 -> from Arduino's monitor;  and their kin.
#include "cts1/console/stamps.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "capture/formats.hpp"
#include "capture/spellings.hpp"

namespace groundpipe::capture {
namespace {

constexpr std::size_t longest_stamp = 64;
constexpr std::size_t unix_time_digits = 10;

bool joins_digits(std::string_view text, char mark) {
    for (std::size_t at = 1; at + 1 < text.size(); ++at) {
        if (text[at] == mark && is_digit(text[at - 1]) && is_digit(text[at + 1])) {
            return true;
        }
    }
    return false;
}

bool looks_like_time(std::string_view text) {
    constexpr std::size_t longest_abbreviation = 4;
    constexpr std::size_t most_words = 4;
    const bool has_clock = joins_digits(text, ':');
    const bool has_count = joins_digits(text, '.') || text.starts_with('[');
    std::size_t words = 0;
    std::size_t longest_number = 0;
    while (!text.empty()) {
        const std::string_view word = take_while(text, is_letter);
        const std::string_view number = take_while(text, is_digit);
        const bool is_unit = word == "s" || word == "ms" || word == "T" || word == "Z";
        // A zone, or a month in another language.
        const bool is_name = has_clock && (word.size() <= longest_abbreviation || is_calendar_word(word));
        if (!word.empty() && !is_unit && (!is_name || ++words > most_words)) {
            return false;
        }
        longest_number = std::max(longest_number, number.size());
        text.remove_prefix(word.empty() && number.empty() ? 1 : 0);
    }
    return has_clock || (has_count && longest_number > 0) || longest_number >= unix_time_digits;
}

// Noise may end in a letter or two, just before the bracket.
bool has_stray_bytes(std::string_view text) {
    const std::size_t bracket = text.find('[');
    const bool touches_bracket =
        bracket != std::string_view::npos && bracket > 0 && !contains(" ]", text.substr(bracket - 1, 1));
    return touches_bracket || after_noise(text).size() < text.size();
}

bool is_stamp(std::string_view text) { return looks_like_time(text) && !has_stray_bytes(text); }

bool may_end_stamp(char c) { return contains(" \t])>:,;|", std::string_view(&c, 1)); }

// For a banner, which comes before any line that shows the form of the stamps.
std::string_view without_bracketed_time(std::string_view line) {
    std::string_view rest = line;
    const std::string_view stamp = take_until(rest, ']');
    const bool is_bracketed = stamp.starts_with('[') && stamp.size() < std::min(line.size(), longest_stamp);
    const bool has_time = joins_digits(stamp, ':') || joins_digits(stamp, '.');
    if (!is_bracketed || !has_time || !is_stamp(stamp)) {
        return line;
    }
    consume(rest, " ");
    return rest;
}

// Removes from both the front that they have in common, where one number or word is as good as another.
bool take_alike(std::string_view& example, std::string_view& line) {
    // Numbers are padded with blanks, as many as they need.
    take_while(example, is_blank);
    take_while(line, is_blank);
    for (const auto is_of_kind : {is_digit, is_letter}) {
        if (!take_while(example, is_of_kind).empty()) {
            return !take_while(line, is_of_kind).empty();
        }
    }
    const std::string_view mark = example.substr(0, 1);
    example.remove_prefix(1);
    return consume(line, mark);
}

}  // namespace

std::optional<std::size_t> stamp_before_firmware_line(std::string_view line) {
    for (std::size_t size = 1; size < std::min(line.size(), longest_stamp); ++size) {
        const bool is_boundary = may_end_stamp(line[size - 1]) && !is_blank(line[size]);
        if (is_boundary && is_firmware_line(line.substr(size)) && is_stamp(line.substr(0, size))) {
            return size;
        }
    }
    return std::nullopt;
}

std::string_view StampRemover::remove(std::string_view line) {
    if (is_firmware_line(line)) {
        has_bare_lines_ = true;
        return line;
    }
    if (const auto size = stamp_before_firmware_line(line)) {
        example_ = line.substr(0, *size);
        return line.substr(*size);
    }
    const bool opens_log = !has_bare_lines_ && !knows_form();
    return opens_log ? without_bracketed_time(line) : remove_known(line);
}

std::string_view StampRemover::remove_known(std::string_view line) const {
    std::string_view example = example_;
    const std::string_view gap = example.substr(example.find_last_not_of(" \t") + 1);
    example.remove_suffix(gap.size());
    std::string_view rest = line;
    while (!example.empty()) {
        if (!take_alike(example, rest)) {
            return line;
        }
    }
    // An empty line may have lost the blank after its stamp.
    return rest.empty() || consume(rest, gap) ? rest : line;
}

}  // namespace groundpipe::capture
