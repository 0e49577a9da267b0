#include "pass/plan/columns.hpp"

#include <algorithm>
#include <map>

#include "base/text.hpp"
#include "pass/plan/cells.hpp"

namespace groundpipe::pass {
namespace {

using Names = std::map<std::string_view, column::Kind>;

Names names_for(bool is_sheet) {
    Names names{{"command", column::command},
                {"telecommand", column::command},
                {"tssent", column::tssent},
                {"resp_fname", column::response_file},
                {"log_filename", column::response_file},
                {"comment", column::comment},
                {"comments", column::comment},
                {"note", column::comment},
                {"notes", column::comment},
                {"tcmd_notes", column::comment},
                {"", column::unnamed}};
    if (is_sheet) {
        names.insert({{"mode", column::mode},
                      {"tsexec_start", column::tsexec_start},
                      {"tsexec_end", column::tsexec_end},
                      {"interval", column::interval},
                      {"repeat", column::repeat},
                      {"random", column::random}});
    } else {
        names.insert({{"tsexec", column::tsexec},
                      {"tsexec_date", column::tsexec_date},
                      {"tsexec_time", column::tsexec_time}});
    }
    return names;
}

bool contains_any(std::string_view name, std::initializer_list<std::string_view> words) {
    return std::any_of(words.begin(), words.end(), [&](std::string_view word) { return contains(name, word); });
}

// A column of times that went unread would make its commands run at once.
void report_unknown(const std::string& name, bool is_sheet, std::size_t line, const PlanListener& listener) {
    std::vector<std::string_view> vital{"tssent", "resp_fname", "log_filename"};
    if (is_sheet) {
        vital.insert(vital.end(), {"tsexec_end", "interval", "repeat", "random"});
    } else {
        vital.insert(vital.begin(), {"tsexec", "tsexec_date", "tsexec_time"});
    }
    const std::string hint = did_you_mean(name, vital);
    // A sheet's row without its times is refused anyway.
    const bool is_timely = !is_sheet && contains_any(name, {"time", "date", "exec", "when", "sent"});
    if (!hint.empty() || is_timely || contains_any(name, {"arg", "param"})) {
        listener.fault(line, fmt::format("unknown column {}{}", quote(name),
                                         hint.empty() ? "; times go in tsexec, notes in comment" : hint));
    } else {
        listener.warning(line, fmt::format("the column {} is ignored", quote(name)));
    }
}

}  // namespace

std::vector<std::size_t> read_columns(std::span<const std::string> headings, std::size_t line,
                                      const PlanListener& listener) {
    const auto has = [&](std::string_view name) {
        return std::any_of(headings.begin(), headings.end(),
                           [&](const std::string& cell) { return heading_of(cell) == name; });
    };
    const bool is_sheet = has("mode") && has("tsexec_start");
    const Names names = names_for(is_sheet);
    std::vector<std::size_t> columns;
    for (const std::string& cell : headings) {
        const std::string name = heading_of(cell);
        column::Kind kind = column::unknown;
        if (const auto known = names.find(name); known != names.end()) {
            kind = known->second;
        } else if (!is_sheet && contains_any(name, {"interval", "repeat", "random", "copies"})) {
            kind = column::multiplier;
        } else {
            report_unknown(name, is_sheet, line, listener);
        }
        if (kind < column::comment && std::find(columns.begin(), columns.end(), kind) != columns.end()) {
            listener.fault(line, fmt::format("the column {} appears twice", quote(cell)));
        }
        columns.push_back(kind);
    }
    return columns;
}

}  // namespace groundpipe::pass
