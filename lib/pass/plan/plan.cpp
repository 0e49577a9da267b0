#include "pass/plan/plan.hpp"

#include <vector>

#include "base/lines.hpp"
#include "base/text.hpp"

namespace groundpipe::pass {
namespace {

std::string_view take_word(std::string_view& text) {
    text = trim(text);
    return take_while(text, [](char c) { return !is_blank(c); });
}

// A command's name may start with a digit, but holds none of a time's punctuation.
bool starts_time(std::string_view word, bool alone) {
    if (word.starts_with('+') || (iequals(word.substr(0, 3), "AOS") && (word.size() == 3 ? !alone : word[3] == '+' || word[3] == '-'))) {
        return true;
    }
    const std::size_t digits = take_while(word, is_digit).size();
    return digits > 0 && (word.empty() ? digits >= 10 && !alone : contains("-/.:T", word.substr(0, 1)) && !contains(word, "("));
}

bool continues_time(std::string_view word) {
    const bool numeric = !word.empty() && (is_digit(word[0]) || word[0] == '+' || word[0] == '-') && contains(word, ":") && !contains(word, "(");
    return numeric || iequals(word, "Z") || iequals(word, "UTC") || iequals(word, "AM") || iequals(word, "PM");
}

}  // namespace

std::string read_plan_text(const File& file) {
    std::string text;
    text.reserve(std::min<std::uint64_t>(file.size(), max_plan_size / 4) + 1);
    LineSplitter splitter([&](const Line& line) {
        if (line.too_long) {
            throw InputError("{}:{}: {}", file.name(), line.number, line_too_long());
        }
        if (text.size() + line.text.size() >= max_plan_size) {
            throw InputError("{}:{}: the plan is over the limit of {} bytes", file.name(), line.number, max_plan_size);
        }
        text.append(line.text).push_back('\n');
    });
    std::vector<char> block(1U << 16U);
    for (std::string_view bytes; !(bytes = file.read(block)).empty();) {
        splitter.feed(bytes);
    }
    splitter.finish();
    if (text.starts_with("PK\x03\x04") || text.starts_with("\xD0\xCF\x11\xE0")) {
        throw InputError("{}: this is a spreadsheet's own format; save the sheet as CSV", file.name());
    }
    return text;
}

PlanRow split_when(std::string_view line) {
    line = trim(line);
    std::string_view rest = line;
    const std::string_view first = line.empty() || (is_letter(line[0]) && to_upper(line[0]) != 'A') ? "" : take_word(rest);
    if (first.empty() || !starts_time(first, rest.empty())) {
        return {0, line};
    }
    for (std::string_view ahead = rest; is_digit(line[0]) && continues_time(take_word(ahead));) {
        rest = ahead;
    }
    return {0, trim(rest), trim(line.substr(0, line.size() - rest.size()))};
}

void parse_plan(std::string_view text, const PlanListener& listener) {
    if (parse_csv_plan(text, listener)) {
        return;
    }
    for (std::size_t number = 1; !text.empty(); ++number) {
        const std::string_view line = trim(take_until(text, '\n'));
        if (!line.empty() && !line.starts_with('#')) {
            PlanRow row = split_when(line);
            row.line = number;
            listener.row(row);
        }
    }
}

}  // namespace groundpipe::pass
