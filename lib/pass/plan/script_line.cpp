#include "pass/plan/script_line.hpp"

#include <algorithm>
#include <array>

#include "base/error.hpp"
#include "base/text.hpp"
#include "dictionary/statements.hpp"

namespace groundpipe::pass {
namespace {

// Those that skip a check in COSMOS skip none here: consent is given on the command line.
constexpr std::array<std::string_view, 4> senders{"cmd", "cmd_no_range_check", "cmd_no_hazardous_check",
                                                  "cmd_no_checks"};

constexpr std::array<std::string_view, 8> script_verbs{"cmd",    "wait", "check", "tlm",
                                                       "prompt", "puts", "print", "sleep"};

std::string unquote(std::string_view quoted) {
    const char mark = quoted.front();
    std::string_view rest = quoted.substr(1, quoted.size() - 2);
    if (mark == '"' && contains(rest, "#{")) {
        throw InputError("only a running script can fill in #{{...}}; write the value");
    }
    std::string text;
    while (!rest.empty()) {
        const bool escaped = consume(rest, "\\");
        if (escaped && !rest.starts_with(mark)) {
            throw InputError("in cmd(...), a backslash may only escape the quote; write bytes as 0x and hex");
        }
        text.push_back(rest.front());
        rest.remove_prefix(1);
    }
    return text;
}

bool closes_call(std::string_view rest) {
    rest = trim(rest);
    if (!consume(rest, ")")) {
        return false;
    }
    consume(rest, ";");
    rest = trim(rest);
    return rest.empty() || rest.starts_with('#');
}

}  // namespace

std::optional<std::string> script_command(std::string_view line) {
    if (!line.starts_with("cmd")) {
        return std::nullopt;
    }
    const std::string_view name = take_while(line, is_word);
    const bool is_raw = name.starts_with("cmd_raw");
    const bool is_sender = is_raw || std::find(senders.begin(), senders.end(), name) != senders.end();
    line = trim(line);
    const bool is_call = is_sender && consume(line, "(");
    if (!is_call || line.find_first_of("\"'") == std::string_view::npos) {
        return std::nullopt;
    }
    if (is_raw) {
        throw InputError("{} skips the write conversions, which are always applied here; use cmd", name);
    }
    line = trim(line);
    const std::string_view quoted = dictionary::take_quoted(line);
    if (quoted.size() <= 2 || !closes_call(line)) {
        throw InputError("write {}(\"TARGET COMMAND with NAME VALUE, ...\"): one plain string, alone on its line",
                         name);
    }
    return unquote(quoted);
}

bool is_script_call(std::string_view line) {
    std::string_view name = take_while(line, is_word);
    const std::string_view verb = take_until(name, '_');
    return line.starts_with('(') && std::find(script_verbs.begin(), script_verbs.end(), verb) != script_verbs.end();
}

}  // namespace groundpipe::pass
