#include "dictionary/evaluation.hpp"

#include <fnmatch.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"

namespace groundpipe::dictionary {
namespace {

using Arguments = std::vector<RuleArgument>;

Integer modulo(Integer a, Integer b) { return a % b; }
double modulo(double a, double b) { return std::fmod(a, b); }

template <typename Number>
Number arithmetic(char operation, Number a, Number b) {
    switch (operation) {
        case '+':
            return a + b;
        case '-':
            return a - b;
        case '*':
            return a * b;
        default:
            return b != 0 ? modulo(a, b) : a;
    }
}

// Exact between integers, unless the result is too large for one.
Value calculate(char operation, const Value& left, const Value& right) {
    constexpr double largest_exact = 1e37;
    const double rough = arithmetic(operation, left.number().value_or(0), right.number().value_or(0));
    if (left.as<Integer>() != nullptr && right.as<Integer>() != nullptr && std::abs(rough) < largest_exact) {
        return arithmetic(operation, *left.as<Integer>(), *right.as<Integer>());
    }
    return rough;
}

Value number_in(const Value& value) {
    if (const auto* block = value.as<Block>()) {
        Value sum = Integer{0};
        for (const char byte : block->bytes) {
            sum = calculate('+', calculate('*', sum, Integer{256}), Integer{static_cast<std::uint8_t>(byte)});
        }
        return sum;
    }
    std::string digits(trim(to_string(value)));
    std::erase(digits, '_');
    const Value number = parse_value(digits);
    return number.number() ? number : Value(Integer{0});
}

std::string field_of(std::string_view text, std::string_view separators, const Value& place) {
    const auto is_separator = [&](char c) { return separators.find(c) != std::string_view::npos; };
    for (Integer count = 1; !text.empty(); ++count) {
        take_while(text, is_separator);
        const std::string_view field = take_while(text, [&](char c) { return !is_separator(c); });
        if (same(place, count)) {
            return std::string(field);
        }
    }
    return "";
}

const RuleArgument& argument_of(const Expression& parameter, const Arguments& arguments) {
    return arguments[static_cast<std::size_t>(*parameter.value.as<Integer>())];
}

Value evaluate(const Expression& node, const Arguments& arguments) {
    if (node.kind == Expression::Kind::literal) {
        return node.value;
    }
    if (node.kind == Expression::Kind::parameter) {
        return argument_of(node, arguments).value;
    }
    if (node.name == "typed") {
        return argument_of(node.operands[0], arguments).typed;
    }
    const Value first = evaluate(node.operands[0], arguments);
    if (node.name == "size") {
        return Integer{first.bytes() != nullptr ? first.bytes()->size() : 0};
    }
    if (node.name == "number") {
        return number_in(first);
    }
    if (node.name == "lower") {
        return lowered(to_string(first));
    }
    const Value second = evaluate(node.operands[1], arguments);
    if (node.name == "field") {
        return field_of(to_string(first), to_string(second), evaluate(node.operands[2], arguments));
    }
    return calculate(node.name[0], first, second);
}

bool compares(std::string_view comparison, const Value& left, const Value& right) {
    if (comparison == "like") {
        return ::fnmatch(to_string(right).c_str(), to_string(left).c_str(), 0) == 0;
    }
    const std::partial_ordering order = compare(left, right);
    if (comparison == "==" || comparison == "in") {
        return std::is_eq(order);
    }
    // NaN is within no bound, so it trips a rule on either side.
    if (order == std::partial_ordering::unordered || comparison == "!=") {
        return !std::is_eq(order);
    }
    if (std::is_eq(order)) {
        return comparison.ends_with('=');
    }
    return comparison.starts_with('<') == std::is_lt(order);
}

}  // namespace

bool is_true(const Expression& condition, const Arguments& arguments) {
    const std::vector<Expression>& operands = condition.operands;
    if (condition.name == "true") {
        return true;
    }
    if (condition.name == "not") {
        return !is_true(operands[0], arguments);
    }
    if (condition.name == "and") {
        return is_true(operands[0], arguments) && is_true(operands[1], arguments);
    }
    if (condition.name == "or") {
        return is_true(operands[0], arguments) || is_true(operands[1], arguments);
    }
    const Value left = evaluate(operands[0], arguments);
    return std::any_of(operands.begin() + 1, operands.end(), [&](const Expression& right) {
        return compares(condition.name, left, evaluate(right, arguments));
    });
}

}  // namespace groundpipe::dictionary
