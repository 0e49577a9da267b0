// The conditions of rules, as trees. groundpipe-definitions(5) gives the language.
#pragma once

#include "dictionary/value.hpp"

namespace groundpipe::dictionary {

inline constexpr std::size_t max_condition_size = 4000;

struct Expression {
    enum class Kind {
        literal,    ///< `value`.
        parameter,  ///< `name`.
        operation,  ///< The operator or function `name`, on `operands`. After `in` they are the list.
    };

    Kind kind = Kind::literal;
    Value value;
    std::string name;
    std::vector<Expression> operands;
};

/// Checks only the syntax. Throws InputError.
[[nodiscard]] Expression parse_expression(std::string_view text);

}  // namespace groundpipe::dictionary
