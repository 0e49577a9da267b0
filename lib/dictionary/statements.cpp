#include "dictionary/statements.hpp"

#include <optional>

#include "base/error.hpp"
#include "base/lines.hpp"
#include "base/text.hpp"

namespace groundpipe::dictionary {
namespace {

// Adds a line's words, and returns whether the next line continues it.
bool add_words(std::string_view text, std::vector<Word>& words) {
    while (!(text = trim(text)).empty()) {
        if (text.starts_with('#') && !text.starts_with("#{")) {
            break;
        }
        if (text == "&") {
            return true;
        }
        if (const std::string_view quoted = take_quoted(text); !quoted.empty()) {
            words.push_back({std::string(quoted.substr(1, quoted.size() - 2)), true});
        } else {
            words.push_back({std::string(take_word(text))});
        }
    }
    return false;
}

// Takes off the sign that joins the last string to the next line's, and returns what goes between them.
std::optional<std::string_view> take_joint(std::vector<Word>& words) {
    const bool ends_in_sign =
        words.size() >= 2 && !words.back().quoted && (words.back().text == "\\" || words.back().text == "+");
    if (!ends_in_sign || !words[words.size() - 2].quoted) {
        return std::nullopt;
    }
    const bool breaks_line = words.back().text == "+";
    words.pop_back();
    return breaks_line ? "\n" : "";
}

// Returns false for a line that is blank or a comment.
bool join_string(std::string_view& text, std::string_view joint, Word& word) {
    if (text.empty() || text.starts_with('#')) {
        return false;
    }
    const std::string_view quoted = take_quoted(text);
    if (quoted.empty()) {
        throw InputError("a string is to go on in the next line, which does not start with one");
    }
    word.text.append(joint).append(quoted.substr(1, quoted.size() - 2));
    return true;
}

}  // namespace

bool means_none(std::string_view word) {
    return word.empty() || iequals(word, "nil") || iequals(word, "null") || iequals(word, "none");
}

void Statement::expect(std::size_t fewest, std::size_t most, std::string_view usage) const {
    if (words.size() < fewest || words.size() > most) {
        throw InputError("too {} values; write {} {}", words.size() < fewest ? "few" : "many", keyword, usage);
    }
}

std::vector<std::string> Statement::from(std::size_t index) const {
    std::vector<std::string> texts;
    for (; index < words.size(); ++index) {
        texts.push_back(words[index].text);
    }
    return texts;
}

std::string_view take_quoted(std::string_view& text) {
    if (!text.starts_with('"') && !text.starts_with('\'')) {
        return {};
    }
    for (std::size_t i = 1; i < text.size(); i += text[i] == '\\' ? 2 : 1) {
        if (text[i] == text[0]) {
            const std::string_view quoted = text.substr(0, i + 1);
            text.remove_prefix(quoted.size());
            return quoted;
        }
    }
    return {};
}

void for_each_statement(const Source& source, const std::function<void(const Statement&)>& handle,
                        const bool& verbatim) {
    Statement statement;
    bool continued = false;
    std::optional<std::string_view> joint;
    const auto take = [&](const Line& line) {
        if (!continued) {
            statement.keyword.clear();
            statement.words.clear();
            statement.line = line.number <= source.origins.size() ? source.origins[line.number - 1] : line.number;
        }
        if (line.too_long) {
            throw InputError("{}", line_too_long());
        }
        statement.raw = line.text;
        std::string_view rest = trim(line.text);
        if (!continued && !rest.starts_with('#')) {
            statement.keyword = uppered(take_word(rest));
        }
        if (joint && !join_string(rest, *joint, statement.words.back())) {
            return;
        }
        continued = !statement.keyword.empty() && add_words(rest, statement.words) && !verbatim;
        joint = source.joins_strings && !verbatim ? take_joint(statement.words) : std::nullopt;
        continued = continued || joint;
        if (!continued) {
            handle(statement);
        }
    };
    try {
        for_each_line(source.text, take);
        if (continued) {
            joint.reset();
            take({});
        }
    } catch (const InputError& fault) {
        throw UsageError("{}:{}: {}", source.path, statement.line, fault.what());
    }
}

}  // namespace groundpipe::dictionary
