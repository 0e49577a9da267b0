#include "dictionary/request.hpp"

#include <utility>

#include "base/error.hpp"
#include "base/text.hpp"
#include "dictionary/statements.hpp"

namespace groundpipe::dictionary {
namespace {

// Skips blanks and a comment; returns whether anything is left.
[[gnu::always_inline]] inline bool more(std::string_view& line) {
    const bool after_blank = !take_while(line, is_blank).empty();
    line = after_blank && line.starts_with('#') ? "" : line;
    return !line.empty();
}

[[gnu::always_inline]] inline std::string_view take_name(std::string_view& line) {
    return take_while(line, [](char c) { return !is_blank(c) && c != '=' && c != ','; });
}

[[gnu::always_inline]] inline Argument take_value(std::string_view name, std::string_view& line,
                                                  bool ends_at_comma) {
    if (line.starts_with('"') || line.starts_with('\'')) {
        const std::string_view quoted = take_quoted(line);
        if (quoted.empty() || (!line.empty() && !is_blank(line[0]) && line[0] != ',')) {
            throw InputError("the quotes around the value of {} do not match", name);
        }
        return {name, quoted.substr(1, quoted.size() - 2), true};
    }
    // An array runs to its closing bracket, whatever it holds.
    std::string_view rest = line;
    for (int depth = consume(rest, "[") ? 1 : 0; depth > 0 && !rest.empty();) {
        if (take_quoted(rest).empty()) {
            depth += rest[0] == '[' ? 1 : rest[0] == ']' ? -1 : 0;
            rest.remove_prefix(1);
        }
    }
    take_while(rest, [&](char c) { return !is_blank(c) && !(ends_at_comma && c == ','); });
    const Argument argument{name, line.substr(0, line.size() - rest.size())};
    line = rest;
    return argument;
}

void take_with_list(std::string_view line, Request& request) {
    do {
        more(line);
        const std::string_view name = take_name(line);
        if (name.empty() || line.starts_with('=') || !more(line) || line.starts_with(',')) {
            throw InputError("after 'with', write NAME VALUE, NAME VALUE; {} has no value", quote(name));
        }
        request.arguments.push_back(take_value(name, line, true));
    } while (more(line) && consume(line, ","));
    if (!line.empty()) {
        throw InputError("a comma is missing before {}; put text with spaces in quotes", quote(line));
    }
}

void add_name(std::string_view name, Request& request) {
    if (!request.target.empty() || !request.arguments.empty() || name.empty()) {
        throw InputError("{} is not NAME=VALUE", quote(name));
    }
    request.target = std::exchange(request.command, name);
}

void start(Request& request) {
    request.target = request.command = {};
    request.arguments.clear();
}

}  // namespace

void parse_request(std::string_view line, Request& request) {
    start(request);
    while (more(line)) {
        const std::string_view name = take_name(line);
        if (consume(line, "=")) {
            request.arguments.push_back(take_value(name, line, false));
        } else if (iequals(name, "with") && !request.command.empty() && request.arguments.empty()) {
            return take_with_list(line, request);
        } else {
            add_name(name, request);
        }
    }
}

void parse_request(std::span<const std::string> words, Request& request) {
    start(request);
    for (std::string_view word : words) {
        if (contains(word, "=")) {
            const std::string_view name = take_until(word, '=');
            request.arguments.push_back({name, word});
        } else {
            add_name(word, request);
        }
    }
}

}  // namespace groundpipe::dictionary
