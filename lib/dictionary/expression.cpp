#include "dictionary/expression.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"

namespace groundpipe::dictionary {
namespace {

using Kind = Expression::Kind;
using Symbols = std::initializer_list<std::string_view>;

constexpr int deepest = 32;

Expression operation(std::string_view name, std::vector<Expression> operands) {
    return {.kind = Kind::operation, .name = std::string(name), .operands = std::move(operands)};
}

Expression operation(std::string_view name, Expression left, Expression right) {
    Expression result = operation(name, {});
    result.operands.push_back(std::move(left));
    result.operands.push_back(std::move(right));
    return result;
}

// One method for each level of precedence, the loosest first.
class Parser {
public:
    explicit Parser(std::string_view text) : rest_(trim(text)) {}

    Expression whole() {
        Expression result = either();
        if (!rest_.empty()) {
            fail("an operator");
        }
        return result;
    }

private:
    [[noreturn]] void fail(std::string_view wanted) const {
        throw InputError("{} is expected {}", wanted, rest_.empty() ? "at the end" : "at " + quote(rest_));
    }

    // Takes the first of these symbols or words that comes next.
    std::optional<std::string_view> take(Symbols symbols) {
        for (const std::string_view symbol : symbols) {
            const bool word_goes_on =
                is_word(symbol[0]) && rest_.size() > symbol.size() && is_word(rest_[symbol.size()]);
            if (iequals(rest_.substr(0, symbol.size()), symbol) && !word_goes_on) {
                rest_ = trim(rest_.substr(symbol.size()));
                return symbol;
            }
        }
        return std::nullopt;
    }

    void expect(std::string_view symbol) {
        if (!take({symbol})) {
            fail(quote(symbol));
        }
    }

    Expression chain(Symbols symbols, Expression (Parser::*operand)()) {
        Expression left = (this->*operand)();
        while (const auto symbol = take(symbols)) {
            left = operation(*symbol, std::move(left), (this->*operand)());
        }
        return left;
    }

    Expression nested(Expression (Parser::*inner)()) {
        if (++depth_ > deepest) {
            throw InputError("it is nested deeper than the limit of {}", deepest);
        }
        Expression result = (this->*inner)();
        --depth_;
        return result;
    }

    Expression either() { return chain({"or"}, &Parser::both); }
    Expression both() { return chain({"and"}, &Parser::negation); }
    Expression negation() { return take({"not"}) ? operation("not", {nested(&Parser::negation)}) : comparison(); }

    Expression comparison() {
        Expression left = sum();
        if (const auto symbol = take({"==", "!=", "<=", ">=", "<", ">", "like"})) {
            return operation(*symbol, std::move(left), sum());
        }
        if (take({"not"})) {
            expect("in");
            return operation("not", {membership(std::move(left))});
        }
        return take({"in"}) ? membership(std::move(left)) : left;
    }

    Expression membership(Expression left) {
        expect("[");
        std::vector<Expression> operands = list("]");
        operands.insert(operands.begin(), std::move(left));
        return operation("in", std::move(operands));
    }

    std::vector<Expression> list(std::string_view closing) {
        std::vector<Expression> items{nested(&Parser::either)};
        while (take({","})) {
            items.push_back(nested(&Parser::either));
        }
        expect(closing);
        return items;
    }

    Expression sum() { return chain({"+", "-"}, &Parser::product); }
    Expression product() { return chain({"*", "%"}, &Parser::atom); }

    Expression atom() {
        if (take({"-"})) {
            return operation("-", {.value = Integer{0}}, nested(&Parser::atom));
        }
        if (take({"("})) {
            Expression inner = nested(&Parser::either);
            expect(")");
            return inner;
        }
        if (take({"true"})) {
            return operation("true", {});
        }
        if (rest_.starts_with('\'')) {
            return text();
        }
        return !rest_.empty() && is_digit(rest_[0]) ? number() : named();
    }

    Expression text() {
        const std::size_t end = rest_.find('\'', 1);
        if (end == std::string_view::npos) {
            throw InputError("the text {} has no closing quote", quote(rest_.substr(1)));
        }
        Expression literal{.value = std::string(rest_.substr(1, end - 1))};
        rest_ = trim(rest_.substr(end + 1));
        return literal;
    }

    Expression number() {
        const std::string_view digits = take_while(rest_, [](char c) { return is_word(c) || c == '.'; });
        rest_ = trim(rest_);
        Value value = parse_value(digits);
        if (!value.number()) {
            throw InputError("{} is not a number", quote(digits));
        }
        return {.value = std::move(value)};
    }

    Expression named() {
        const std::string_view name = take_while(rest_, is_word);
        if (name.empty()) {
            fail("a parameter, a number or a 'text'");
        }
        rest_ = trim(rest_);
        if (take({"("})) {
            return operation(lowered(name), list(")"));
        }
        return {.kind = Kind::parameter, .name = std::string(name)};
    }

    std::string_view rest_;
    int depth_ = 0;
};

}  // namespace

Expression parse_expression(std::string_view text) {
    if (text.size() > max_condition_size) {
        throw InputError("it is longer than the limit of {} characters", max_condition_size);
    }
    return Parser(text).whole();
}

}  // namespace groundpipe::dictionary
