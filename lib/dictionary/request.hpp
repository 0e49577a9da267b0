// The two ways to type a command:  TARGET COMMAND A=1 B=2   and   TARGET COMMAND with A 1, B 2
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace groundpipe::dictionary {

struct Argument {
    std::string_view name;
    std::string_view value;
    bool quoted = false;  ///< Then it is text, whatever it looks like.
};

/// Refers to the text that it was parsed from.
struct Request {
    std::string_view target;  ///< Empty if only the command was named.
    std::string_view command;
    std::vector<Argument> arguments;
};

/// From one line, which may end in a comment. Throws InputError.
void parse_request(std::string_view line, Request& request);

/// From shell words in the NAME=VALUE form, where a value is all that follows the first `=`.
void parse_request(std::span<const std::string> words, Request& request);

}  // namespace groundpipe::dictionary
