// A condition over the arguments of one command.
#pragma once

#include "dictionary/evaluation.hpp"
#include "dictionary/model.hpp"

namespace groundpipe::dictionary {

class Condition {
public:
    /// Throws InputError if it names no parameter or state of the command, or mixes numbers and text. A rule that
    /// could never apply must not pass for one that does not.
    Condition(std::string_view text, const Packet& command);

    /// `arguments` has one for each of the command's items.
    [[nodiscard]] bool holds(const std::vector<RuleArgument>& arguments) const;

private:
    Expression root_;
};

}  // namespace groundpipe::dictionary
