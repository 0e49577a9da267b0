// A log line's time is  1787064981000+0008017115_E  (two counts to add),  2026-08-18T170958.115Z_E
// or  2026-08-18T170958Z. The letter after _ is the clock's source.
#include "base/text.hpp"
#include "cts1/record.hpp"

namespace groundpipe::cts1 {
namespace {

// Nineteen digits cannot overflow, which spares the usual stamp a check for each.
std::optional<std::uint64_t> parse_count(std::string_view text) {
    constexpr std::size_t safe_digits = 19;
    if (text.empty() || text.size() > safe_digits) {
        return parse_int<std::uint64_t>(text);
    }
    std::uint64_t count = 0;
    bool all_are_digits = true;
    for (; text.size() >= 8; text.remove_prefix(8)) {
        const std::uint64_t digits = load_le<std::uint64_t>(as_bytes(text)) ^ 0x3030303030303030;
        all_are_digits &= ((digits | (digits + 0x0606060606060606)) & 0xF0F0F0F0F0F0F0F0) == 0;
        // Each step joins neighbouring lanes: eight of one digit, four of two, two of four.
        const std::uint64_t twos = (10 * digits + (digits >> 8U)) & 0x00FF00FF00FF00FF;
        const std::uint64_t fours = (100 * twos + (twos >> 16U)) & 0x0000FFFF0000FFFF;
        count = 100'000'000 * count + ((10'000 * fours + (fours >> 32U)) & 0xFFFFFFFF);
    }
    for (const char c : text) {
        all_are_digits &= is_digit(c);
        count = 10 * count + static_cast<unsigned>(c - '0');
    }
    return all_are_digits ? std::optional(count) : std::nullopt;
}

std::optional<std::uint64_t> parse_stamp(std::string_view stamp) {
    const std::size_t plus = stamp.find('+');
    const auto base = plus != std::string_view::npos ? parse_count(stamp.substr(0, plus)) : std::nullopt;
    if (!base) {
        return parse_iso_time(stamp);
    }
    const auto elapsed = parse_count(stamp.substr(plus + 1));
    return elapsed && *elapsed <= UINT64_MAX - *base ? std::optional(*base + *elapsed) : std::nullopt;
}

std::string_view context_named(std::string_view letter) {
    return letter == "A" ? "autonomous" : letter == "T" ? "telecommand" : letter == "S" ? "scheduled" : "";
}

}  // namespace

Log parse_log(std::string_view line) {
    Log log{line};
    std::string_view rest = line;
    std::string_view stamp = take_until(rest, ' ');
    if (stamp.size() > 2 && stamp[stamp.size() - 2] == '_') {
        log.time_source = stamp.substr(stamp.size() - 1);
        stamp.remove_suffix(2);
    }
    const auto time = consume(rest, "[") ? parse_stamp(stamp) : std::nullopt;
    log.context = context_named(take_while(rest, is_word));
    log.system = consume(rest, ":") ? take_while(rest, is_word) : "";
    log.severity = consume(rest, ":") ? take_while(rest, is_word) : "";
    log.parsed =
        time && !log.context.empty() && !log.system.empty() && !log.severity.empty() && consume(rest, "]:");
    if (!log.parsed) {
        return {line};
    }
    consume(rest, " ");
    log.time = *time;
    log.message = rest;
    return log;
}

}  // namespace groundpipe::cts1
