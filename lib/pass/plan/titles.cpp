#include "pass/plan/titles.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace groundpipe::pass {
namespace {

bool is_lower(char c) { return c >= 'a' && c <= 'z'; }

// A command may be mistyped, or have no definition. Prose is told from it by a capital and further words.
bool might_be_command(std::string_view text) {
    std::string_view rest = text;
    const std::string_view name = take_while(rest, is_word);
    const bool name_stands_alone = rest.empty() || is_blank(rest.front()) || rest.front() == '(';
    if (name.empty() || all_digits(name) || !name_stands_alone) {
        return false;
    }
    const bool is_capitalised = !is_lower(name.front()) && !contains(name, "_");
    const bool has_more_words = !rest.empty() && !all_digits(trim(rest)) && !contains(rest, "=");
    const bool is_prose = is_capitalised && has_more_words && std::any_of(text.begin(), text.end(), is_lower);
    return !is_prose;
}

}  // namespace

void check_title(const CsvRow& row, const PlanListener& listener) {
    std::vector<std::string_view> filled;
    for (const std::string& cell : row.cells) {
        const std::string_view text = tidy(cell);
        if (text.starts_with('#')) {
            break;
        }
        const std::string_view command = split_when(text).command;
        const bool is_known = listener.is_command && listener.is_command(command);
        if (is_known || command.starts_with("CTS1+")) {
            return listener.fault(
                row.line, fmt::format("{} stands above the CSV header, where only a title may; move it below",
                                      quote(command)));
        }
        if (!text.empty()) {
            filled.push_back(text);
        }
    }
    const std::string title = join(filled, " ");
    if (might_be_command(split_when(title).command)) {
        listener.warning(row.line, fmt::format("{} stands above the CSV header, so it is taken as a title and not "
                                               "built; if that is right, put # before it",
                                               quote(title)));
    }
}

}  // namespace groundpipe::pass
