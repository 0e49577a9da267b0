// Works out an expression whose parameters are bound to indexes and whose types are right.
#pragma once

#include "dictionary/expression.hpp"

namespace groundpipe::dictionary {

/// An argument as the satellite will understand it, and as it was typed.
struct RuleArgument {
    Value value;
    std::string typed;
};

[[nodiscard]] bool is_true(const Expression& condition, const std::vector<RuleArgument>& arguments);

}  // namespace groundpipe::dictionary
