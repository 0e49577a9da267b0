// A log line's time is  1787064981000+0008017115_E  (two counts to add),  2026-08-18T170958.115Z_E
// or  2026-08-18T170958Z. The letter after _ is the clock's source.
#include "base/text.hpp"
#include "cts1/record.hpp"

namespace groundpipe::cts1 {
namespace {

std::optional<std::uint64_t> parse_stamp(std::string_view stamp) {
    std::uint64_t base = 0;
    const auto [end, fault] = std::from_chars(stamp.begin(), stamp.end(), base);
    if (fault != std::errc{} || end == stamp.end() || *end != '+') {
        return parse_iso_time(stamp);
    }
    const auto elapsed = parse_int<std::uint64_t>({end + 1, stamp.end()});
    return elapsed && *elapsed <= UINT64_MAX - base ? std::optional(base + *elapsed) : std::nullopt;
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
