#include "pass/plan/plan.hpp"

#include <utility>

#include "base/text.hpp"
#include "pass/plan/csv_plan.hpp"
#include "pass/plan/sheet.hpp"

namespace groundpipe::pass {
namespace {

constexpr std::size_t most_title_lines = 50;

// A command's name may start with a digit, but holds none of a time's punctuation.
bool starts_time(std::string_view word, bool alone) {
    if (word.starts_with('+') ||
        (iequals(word.substr(0, 3), "AOS") && (word.size() == 3 ? !alone : word[3] == '+' || word[3] == '-'))) {
        return true;
    }
    const std::size_t digits = take_while(word, is_digit).size();
    return digits > 0 &&
           (word.empty() ? digits >= 10 && !alone : contains("-/.:T", word.substr(0, 1)) && !contains(word, "("));
}

bool continues_time(std::string_view word) {
    const bool numeric = !word.empty() && (is_digit(word[0]) || word[0] == '+' || word[0] == '-') &&
                         contains(word, ":") && !contains(word, "(");
    return numeric || iequals(word, "Z") || iequals(word, "UTC") || iequals(word, "AM") || iequals(word, "PM");
}

bool looks_like_command(std::string_view line) {
    std::string_view rest = split_when(line).command;
    return contains(line, "CTS1+") || (!take_while(rest, is_word).empty() && rest.starts_with('('));
}

}  // namespace

PlanRow split_when(std::string_view line) {
    line = trim(line);
    std::string_view rest = line;
    const std::string_view first =
        line.empty() || (is_letter(line[0]) && to_upper(line[0]) != 'A') ? "" : take_word(rest);
    if (first.empty() || !starts_time(first, rest.empty())) {
        return {0, line};
    }
    std::string_view ahead = trim(rest);
    while (is_digit(line[0]) && continues_time(take_word(ahead))) {
        rest = ahead;
        ahead = trim(ahead);
    }
    return {0, trim(rest), trim(line.substr(0, line.size() - rest.size()))};
}

PlanReader::PlanReader(std::string name, PlanListener listener)
    : name_(std::move(name)), listener_(std::move(listener)) {}
PlanReader::~PlanReader() = default;

void PlanReader::take(const Line& line) {
    size_ += line.text.size() + 1;
    if (line.too_long || size_ > max_plan_size) {
        throw InputError(
            "{}:{}: {}", name_, line.number,
            line.too_long ? line_too_long() : fmt::format("the plan is over the limit of {} bytes", max_plan_size));
    }
    if (is_text_ || csv_) {
        return is_text_ ? take_text(line.text, line.number) : csv_->take(line);
    }
    if (line.number == 1 && (line.text.starts_with("PK\x03\x04") || line.text.starts_with("\xD0\xCF\x11\xE0"))) {
        throw InputError("{}: this is a spreadsheet's own format; save the sheet as CSV", name_);
    }
    const bool comment = trim(line.text).starts_with('#');
    held_.emplace_back(line.text);
    has_label_ = has_label_ || Sheet::starts_with_label(line.text);
    const bool is_command = !comment && !has_label_ && looks_like_command(trim(line.text));
    if (held_.size() > most_title_lines || is_command) {
        settle_on_text();
    } else if (const auto separator = comment ? std::nullopt : CsvPlan::header_separator(line.text)) {
        csv_ = std::make_unique<CsvPlan>(*separator, listener_);
        csv_->take_head(std::exchange(held_, {}));
    }
}

void PlanReader::take_text(std::string_view line, std::size_t number) const {
    if (line = trim(line); !line.empty() && !line.starts_with('#')) {
        PlanRow row = split_when(line);
        row.line = number;
        listener_.row(row);
    }
}

void PlanReader::settle_on_text() {
    is_text_ = true;
    std::size_t number = 0;
    for (const std::string& line : std::exchange(held_, {})) {
        take_text(line, ++number);
    }
}

void PlanReader::finish() {
    lines_.finish();
    csv_ ? csv_->finish() : settle_on_text();
}

}  // namespace groundpipe::pass
