#include "base/text.hpp"

#include <algorithm>
#include <numeric>

#include "base/error.hpp"

namespace groundpipe {
namespace {

std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : a) {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            const std::size_t swap = diagonal + (to_lower(letter) == to_lower(b[j - 1]) ? 0 : 1);
            diagonal = row[j];
            row[j] = std::min({swap, row[j] + 1, row[j - 1] + 1});
        }
    }
    return row.back();
}

// C1 controls, line separators, and the marks that reorder a line on screen.
bool steers_terminal(std::string_view character) {
    return (character >= "\xC2\x80" && character <= "\xC2\x9F") ||
           (character.starts_with("\xE2\x80") && character[2] >= '\xA8' && character[2] <= '\xAE') ||
           (character.starts_with("\xE2\x81") && character[2] >= '\xA6' && character[2] <= '\xA9');
}

}  // namespace

bool contains(std::string_view text, std::string_view part) { return text.find(part) != std::string_view::npos; }

bool all_digits(std::string_view text) { return !text.empty() && std::all_of(text.begin(), text.end(), is_digit); }

std::string lowered(std::string_view text) {
    std::string out(text);
    std::transform(out.begin(), out.end(), out.begin(), to_lower);
    return out;
}

std::string uppered(std::string_view text) {
    std::string out(text);
    std::transform(out.begin(), out.end(), out.begin(), to_upper);
    return out;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
    std::vector<std::string_view> parts(std::count(text.begin(), text.end(), separator) + 1);
    for (auto& part : parts) {
        part = take_until(text, separator);
    }
    return parts;
}

std::string count_of(std::size_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::size_t utf8_length(std::string_view text) {
    const auto byte = [&](std::size_t i) { return i < text.size() ? static_cast<unsigned char>(text[i]) : 0xffU; };
    const unsigned lead = byte(0);
    if (lead < 0x80) {
        return 1;
    }
    if (lead < 0xC2 || lead > 0xF4) {
        return 0;
    }
    // The second byte's range excludes overlong forms, surrogates and values past U+10FFFF.
    const unsigned low = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    const unsigned high = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    bool valid = byte(1) >= low && byte(1) <= high;
    for (std::size_t i = 2; i < length; ++i) {
        valid = valid && (byte(i) & 0xC0U) == 0x80;
    }
    return valid ? length : 0;
}

bool is_utf8(std::string_view text) {
    for (std::size_t length = 0; !text.empty(); text.remove_prefix(length)) {
        length = utf8_length(text);
        if (length == 0) {
            return false;
        }
    }
    return true;
}

std::string_view first_character(std::string_view text) {
    return text.substr(0, std::max<std::size_t>(1, utf8_length(text)));
}

std::string printable(std::string_view text) {
    std::string out;
    while (!text.empty()) {
        const std::string_view character = first_character(text);
        if (character == "\n") {
            out += "\\n";
        } else if (utf8_length(text) == 0 || is_control(text[0]) || steers_terminal(character)) {
            for (const char byte : character) {
                out += fmt::format("\\x{:02x}", static_cast<unsigned char>(byte));
            }
        } else {
            out += character;
        }
        text.remove_prefix(character.size());
    }
    return out;
}

std::string quote(std::string_view text) {
    constexpr std::size_t longest = 100;
    return fmt::format("'{}{}'", printable(text.substr(0, longest)), text.size() > longest ? "..." : "");
}

std::string did_you_mean(std::string_view typed, const std::vector<std::string_view>& candidates) {
    constexpr std::size_t longest_name = 200;
    std::string_view best;
    std::size_t best_distance = std::max<std::size_t>(2, typed.size() / 3) + 1;
    for (const std::string_view candidate : candidates) {
        const std::size_t distance =
            edit_distance(typed.substr(0, longest_name), candidate.substr(0, longest_name));
        if (distance < best_distance) {
            best = candidate;
            best_distance = distance;
        }
    }
    return best.empty() ? "" : fmt::format("; did you mean {}?", quote(best));
}

std::uint64_t parse_number(std::string_view text, std::uint64_t low, std::uint64_t high) {
    std::string_view digits = text;
    const int base = consume(digits, "0x") || consume(digits, "0X") ? 16 : 10;
    const auto value = parse_int<std::uint64_t>(digits, base);
    if (!value || *value < low || *value > high) {
        throw InputError("{} is not a number from {} to {}", quote(text), low, high);
    }
    return *value;
}

std::size_t index_of(std::string_view text, const std::vector<std::string_view>& names) {
    const auto found =
        std::find_if(names.begin(), names.end(), [&](std::string_view name) { return iequals(name, text); });
    if (found == names.end()) {
        throw InputError("{} is not one of {}{}", quote(text), join(names, ", "), did_you_mean(text, names));
    }
    return found - names.begin();
}

}  // namespace groundpipe
