#include "dictionary/condition.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"

namespace groundpipe::dictionary {
namespace {

using Kind = Expression::Kind;

enum class Sort { truth, number, text, bytes };

const std::vector<std::string_view> sort_names{"a condition", "a number", "text", "bytes"};

std::string_view name_of(Sort sort) { return sort_names[static_cast<std::size_t>(sort)]; }

struct Signature {
    std::string_view name;
    std::vector<Sort> operands;
    Sort result;
};

// Comparisons and lists are not here, as they may name states.
const std::vector<Signature>& signatures() {
    using enum Sort;
    static const std::vector<Signature> all{
        {"true", {}, truth},
        {"not", {truth}, truth},
        {"and", {truth, truth}, truth},
        {"or", {truth, truth}, truth},
        {"like", {text, text}, truth},
        {"+", {number, number}, number},
        {"-", {number, number}, number},
        {"*", {number, number}, number},
        {"%", {number, number}, number},
        {"size", {text}, number},
        {"size", {bytes}, number},
        {"number", {text}, number},
        {"number", {bytes}, number},
        {"lower", {text}, text},
        {"typed", {text}, text},
        {"typed", {number}, text},
        {"field", {text, text, number}, text},
    };
    return all;
}

class Binder {
public:
    explicit Binder(const Packet& command) : command_(command) {}

    Sort bind(Expression& node) const {
        if (node.kind == Kind::literal) {
            return node.value.number() ? Sort::number : Sort::text;
        }
        if (node.kind == Kind::parameter) {
            return bind_parameter(node);
        }
        const bool is_equality = node.name == "==" || node.name == "!=" || node.name == "in";
        if (is_equality || node.name.starts_with('<') || node.name.starts_with('>')) {
            bind_comparison(node, is_equality);
            return Sort::truth;
        }
        return bind_operation(node);
    }

private:
    // Its value becomes the parameter's index.
    Sort bind_parameter(Expression& node) const {
        const Item& item = command_.item(node.name);
        if (item.array_bits || item.type == Type::derived) {
            throw InputError("{} is an array or derived, which a condition cannot use", item.name);
        }
        node.value = Integer{&item - command_.items.data()};
        if (!item.is_bytes()) {
            return Sort::number;
        }
        return item.type == Type::block ? Sort::bytes : Sort::text;
    }

    void bind_comparison(Expression& node, bool is_equality) const {
        Expression& left = node.operands[0];
        const Sort sort = bind(left);
        if (sort != Sort::number && (sort != Sort::text || !is_equality)) {
            throw InputError("{} cannot compare {}", quote(node.name), name_of(sort));
        }
        for (auto right = node.operands.begin() + 1; right != node.operands.end(); ++right) {
            if (left.kind == Kind::parameter) {
                resolve_state(command_.item(left.name), *right);
            }
            if (const Sort other = bind(*right); other != sort) {
                throw InputError("{} compares {} with {}", quote(node.name), name_of(sort), name_of(other));
            }
        }
    }

    static void resolve_state(const Item& item, Expression& operand) {
        const auto* name = operand.value.as<std::string>();
        if (operand.kind != Kind::literal || name == nullptr || item.states.empty()) {
            return;
        }
        const bool is_choice = item.meta.contains("ENUM");
        if (const State* state = item.state_named(*name)) {
            operand.value = is_choice ? Value(state->name) : state->value;
        } else if (is_choice || !item.is_bytes()) {
            throw InputError("{} has no state {}{}", item.name, quote(*name),
                             did_you_mean(*name, item.state_names()));
        }
    }

    Sort bind_operation(Expression& node) const {
        std::vector<Sort> sorts;
        std::vector<std::string_view> given;
        for (Expression& operand : node.operands) {
            sorts.push_back(bind(operand));
            given.push_back(name_of(sorts.back()));
        }
        if (node.name == "typed" && node.operands[0].kind != Kind::parameter) {
            throw InputError("typed takes a parameter");
        }
        std::vector<std::string_view> names;
        for (const Signature& signature : signatures()) {
            if (signature.name == node.name && signature.operands == sorts) {
                return signature.result;
            }
            names.push_back(signature.name);
        }
        if (std::find(names.begin(), names.end(), node.name) == names.end()) {
            throw InputError("no function {}{}", quote(node.name), did_you_mean(node.name, names));
        }
        throw InputError("{} does not take {}", quote(node.name), join(given, " and "));
    }

    const Packet& command_;
};

}  // namespace

Condition::Condition(std::string_view text, const Packet& command) : root_(parse_expression(text)) {
    if (const Sort sort = Binder(command).bind(root_); sort != Sort::truth) {
        throw InputError("it is {}, and not a condition; compare it with something", name_of(sort));
    }
}

bool Condition::holds(const std::vector<RuleArgument>& arguments) const { return is_true(root_, arguments); }

}  // namespace groundpipe::dictionary
