#include "pass/plan/cells.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "pass/plan/plan.hpp"

namespace groundpipe::pass {

std::string_view tidy(std::string_view cell) {
    constexpr std::string_view no_break_space = "\xC2\xA0";
    cell = trim(cell);
    while (consume(cell, no_break_space) || cell.ends_with(no_break_space)) {
        cell = trim(cell.substr(0, cell.size() - (cell.ends_with(no_break_space) ? no_break_space.size() : 0)));
    }
    return cell.size() > 2 && cell.starts_with("=\"") && cell.ends_with('"') ? cell.substr(2, cell.size() - 3)
                                                                             : cell;
}

std::string heading_of(std::string_view cell) {
    std::string text = lowered(tidy(cell));
    std::erase(text, '"');
    std::string name;
    for (const char c : trim(std::string_view(text).substr(0, text.find("(utc)")))) {
        if (!is_blank(c) && c != '-') {
            name.push_back(c);
        } else if (!name.ends_with('_')) {
            name.push_back('_');
        }
    }
    return name;
}

bool looks_like_time(std::string_view cell) { return !split_when(fmt::format("{} command", cell)).tsexec.empty(); }

}  // namespace groundpipe::pass
