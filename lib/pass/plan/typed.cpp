#include "pass/plan/typed.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "dictionary/statements.hpp"

namespace groundpipe::pass {
namespace {

std::vector<std::string> split_words(std::string_view line) {
    std::vector<std::string> words;
    while (!(line = trim(line)).empty()) {
        if (line.starts_with('"') || line.starts_with('\'')) {
            const std::string_view quoted = dictionary::take_quoted(line);
            if (quoted.empty() || (!line.empty() && !is_blank(line[0]))) {
                throw InputError("the quotes in word {} do not match", words.size() + 1);
            }
            words.emplace_back(quoted.substr(1, quoted.size() - 2));
        } else {
            words.emplace_back(take_word(line));
        }
    }
    return words;
}

}  // namespace

bool has_call_form(std::string_view line) {
    take_while(line, is_word);
    return line.starts_with('(') || line.starts_with('+');
}

cts1::Parsed parse_typed(std::string_view line, cts1::Dialect dialect) {
    if (!has_call_form(line)) {
        return {parse_words(split_words(line), dialect)};
    }
    std::string_view after_name = line;
    take_while(after_name, is_word);
    std::string whole;
    if (after_name.starts_with('(') || !line.ends_with('!')) {
        whole.reserve(line.size() + cts1::prefix.size() + 1);
        whole.append(after_name.starts_with('(') ? cts1::prefix : "")
            .append(line)
            .append(line.ends_with('!') ? "" : "!");
        line = whole;
    }
    cts1::Parsed parsed = cts1::parse(line, dialect);
    if (parsed.code == cts1::ParserCode::two_ends) {
        throw InputError("'!' is reserved: it ends the command, so nothing may follow it");
    }
    if (!parsed.accepted()) {
        throw InputError("{}", parsed.fault);
    }
    if (!parsed.ignored.empty()) {
        throw InputError("{} after the first ')' is no tag of this mission, or a repeated one",
                         quote(parsed.ignored[0]));
    }
    if (std::string& arguments = parsed.command.arguments;
        dialect == cts1::Dialect::specification && contains(arguments, " ")) {
        std::vector<std::string_view> parts = parsed.command.split_arguments();
        for (std::string_view& part : parts) {
            take_while(part, [](char c) { return c == ' '; });
            part = part.substr(0, part.find_last_not_of(' ') + 1);
        }
        arguments = join(parts, ",");
    }
    return parsed;
}

cts1::Command parse_words(std::span<const std::string> words, cts1::Dialect dialect) {
    if (words.empty()) {
        throw InputError("there is no command");
    }
    const auto arguments = words.subspan(1);
    for (std::size_t index = 0; index < arguments.size(); ++index) {
        cts1::check_argument(arguments[index], index, dialect);
    }
    if (arguments.size() == 1 && arguments[0].empty()) {
        throw InputError("a single empty argument cannot be told from none");
    }
    return {words[0], join(arguments, ",")};
}

}  // namespace groundpipe::pass
