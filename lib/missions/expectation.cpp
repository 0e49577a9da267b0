#include "missions/expectation.hpp"

#include <array>
#include <cmath>
#include <limits>

#include "base/error.hpp"
#include "base/text.hpp"
#include "dictionary/instance.hpp"
#include "dictionary/packing.hpp"
#include "dictionary/readback.hpp"

namespace groundpipe::missions {
namespace {

using dictionary::Item;
using dictionary::Packet;
using dictionary::Value;

constexpr std::size_t longest_condition = 1000;
constexpr std::string_view forms = "write TARGET PACKET, TARGET PACKET ITEM rises, or TARGET PACKET ITEM == VALUE";

// Longer signs stand before those that they start with.
constexpr std::array<std::pair<std::string_view, Test>, 6> signs{{{"==", Test::equal},
                                                                  {"!=", Test::unequal},
                                                                  {"<=", Test::at_most},
                                                                  {">=", Test::at_least},
                                                                  {"<", Test::less},
                                                                  {">", Test::greater}}};

std::string take_name(std::string_view& text) {
    const std::string_view name =
        take_while(text, [](char c) { return !is_blank(c) && !contains("=!<>", {&c, 1}); });
    text = trim(text);
    return std::string(name);
}

const Packet& find_packet(const ConditionText& text, dictionary::Dictionary& dictionary) {
    if (const Packet* packet = dictionary.find(dictionary::Kind::telemetry, text.target, text.packet)) {
        if (!packet->refusal.empty()) {
            throw InputError("{} cannot be decoded: {}", packet->full_name(), packet->refusal);
        }
        return *packet;
    }
    if (!dictionary.has_target(text.target)) {
        const std::string hint = did_you_mean(text.target, dictionary.targets());
        throw InputError("the definitions have no target {}{}", quote(text.target),
                         hint.empty() ? "; see --dict" : hint);
    }
    std::vector<std::string_view> names;
    for (const Packet* packet : dictionary.packets(dictionary::Kind::telemetry, text.target)) {
        names.emplace_back(packet->name);
    }
    throw InputError("{} has no telemetry packet {}{}", text.target, quote(text.packet),
                     did_you_mean(text.packet, names));
}

bool is_within(const Item& item, std::size_t size) {
    return item.bit_offset + std::max<std::int64_t>(item.bit_size, 0) <= static_cast<std::int64_t>(8 * size);
}

std::string without_padding(const std::string& text, const std::string& padding) {
    const std::size_t first = text.find_first_not_of(padding);
    return first == std::string::npos
               ? ""
               : text.substr(first, text.find_last_not_of(std::string(" \0", 2)) + 1 - first);
}

// A value as it is written has more digits than 32 bits hold.
Value as_stored(const Item& item, const Value& value) {
    const bool is_narrow =
        item.type == dictionary::Type::real && item.bit_size == 32 && item.read_conversion.index() == 0;
    const bool fits = value.number() && std::abs(*value.number()) <= std::numeric_limits<float>::max();
    return is_narrow && fits ? Value(static_cast<double>(static_cast<float>(*value.number()))) : value;
}

// A conversion such as 0.1 x 3 is not exactly the 0.3 that it stands for.
std::partial_ordering compare_loosely(const Value& found, const Value& wanted) {
    if (found.as<double>() != nullptr && wanted.number()) {
        constexpr double rounding = 1e-12;
        if (std::abs(*found.number() - *wanted.number()) <= rounding * std::abs(*wanted.number())) {
            return std::partial_ordering::equivalent;
        }
    }
    return compare(found, wanted);
}

}  // namespace

ConditionText parse_condition(std::string_view text) {
    if (text.size() > longest_condition) {
        throw InputError("the condition is over the limit of {} characters", longest_condition);
    }
    std::string_view rest = trim(text);
    if (iequals(rest, "none")) {
        return {Test::none};
    }
    ConditionText condition;
    condition.target = take_name(rest);
    condition.packet = take_name(rest);
    condition.item = take_name(rest);
    if (!condition.packet.empty() && condition.item.empty() && rest.empty() &&
        !iequals(condition.packet, "rises")) {
        return condition;
    }
    if (!condition.item.empty() && iequals(rest, "rises")) {
        condition.test = Test::rises;
        return condition;
    }
    const auto* sign = std::ranges::find_if(signs, [&](const auto& each) { return rest.starts_with(each.first); });
    if (condition.item.empty() || sign == signs.end() || trim(rest.substr(sign->first.size())).empty()) {
        throw InputError("{} is not a condition; {}", quote(text), forms);
    }
    condition.test = sign->second;
    rest = trim(rest.substr(sign->first.size()));
    condition.is_quoted = rest.size() >= 2 && (rest[0] == '"' || rest[0] == '\'') && rest.back() == rest[0];
    condition.value = condition.is_quoted ? rest.substr(1, rest.size() - 2) : rest;
    return condition;
}

Expectation::Expectation(std::string_view text, dictionary::Dictionary& dictionary) : ruby_(&dictionary.ruby()) {
    const ConditionText condition = parse_condition(text);
    test_ = condition.test;
    if (test_ == Test::none) {
        return;
    }
    packet_ = &find_packet(condition, dictionary);
    if (test_ == Test::arrives) {
        return;
    }
    item_ = &packet_->item(condition.item);
    if (item_->array_bits) {
        throw InputError("{} is an array, and a condition needs one value", subject());
    }
    if (test_ == Test::rises && item_->is_bytes()) {
        throw InputError("{} is not a number, so it cannot rise", subject());
    }
    if (test_ != Test::rises) {
        read_value(condition);
    }
}

void Expectation::read_value(const ConditionText& text) {
    if (!text.is_quoted && text.value.starts_with('$')) {
        parameter_ = text.value.substr(1);
    } else if (const dictionary::State* state = item_->state_named(text.value)) {
        value_ = state->value;
    } else if (item_->is_bytes()) {
        const auto block = text.is_quoted ? std::nullopt : dictionary::parse_block(text.value);
        value_ = block ? Value(*block) : Value(text.value);
    } else {
        value_ = as_stored(*item_, dictionary::parse_value(text.value));
    }
    // Only a script can turn a number into text.
    const bool may_be_text =
        item_->is_bytes() || std::holds_alternative<dictionary::RubyConversion>(item_->read_conversion);
    if (parameter_.empty() && !value_.number() && !may_be_text) {
        const std::vector<std::string_view> states = item_->state_names();
        throw InputError("{} is neither a number nor a state of {}{}", quote(text.value), subject(),
                         did_you_mean(text.value, states));
    }
}

Expectation Expectation::for_command(const Packet& command, ByteView bytes) const {
    if (parameter_.empty()) {
        return *this;
    }
    const Item& parameter = command.item(parameter_);
    Expectation bound = *this;
    bound.is_secret_ = is_secret(parameter);
    bound.value_ = typed_value(parameter, bytes);
    if (bound.value_.is_null()) {
        throw InputError("the value of {} cannot be read back through its conversion", parameter.name);
    }
    // The two may number their states differently.
    const dictionary::State* typed = parameter.state_of(bound.value_);
    if (const dictionary::State* same_name = typed != nullptr ? item_->state_named(typed->name) : nullptr) {
        bound.value_ = same_name->value;
    }
    bound.value_ = as_stored(*item_, bound.value_);
    const auto pad = parameter.meta.find("PAD");
    bound.padding_ = " " + (pad != parameter.meta.end() && pad->second.size() == 2 ? pad->second[1] : "");
    return bound;
}

Value Expectation::read(ByteView bytes) const {
    if (!is_within(*item_, bytes.size())) {
        return {};
    }
    try {
        Value value = dictionary::Instance(*packet_, *ruby_, to_bytes(bytes)).read_number(*item_);
        const auto placeholders = item_->meta.find("NO_READING");
        const auto is_it = [&](const std::string& text) {
            return same(dictionary::parse_value(text), unpack(*item_, bytes));
        };
        const bool is_placeholder =
            placeholders != item_->meta.end() && std::ranges::any_of(placeholders->second, is_it);
        return is_placeholder ? Value() : value;
    } catch (const InputError&) {
        return {};
    }
}

bool Expectation::holds(ByteView bytes) const {
    if (item_ == nullptr) {
        return true;
    }
    const Value found = read(bytes);
    std::partial_ordering order = compare_loosely(found, value_);
    if (found.as<std::string>() != nullptr && value_.as<std::string>() != nullptr) {
        order = without_padding(*found.bytes(), padding_) <=> without_padding(*value_.bytes(), padding_);
    }
    switch (test_) {
        case Test::equal:
            return std::is_eq(order);
        case Test::unequal:
            return std::is_lt(order) || std::is_gt(order);
        case Test::less:
            return std::is_lt(order);
        case Test::at_most:
            return std::is_lteq(order);
        case Test::greater:
            return std::is_gt(order);
        case Test::at_least:
            return std::is_gteq(order);
        default:
            return false;
    }
}

std::string Expectation::subject() const {
    return packet_->full_name() + (item_ != nullptr ? " " + item_->name : "");
}

std::string Expectation::describe(ByteView bytes) const {
    if (item_ == nullptr) {
        return subject() + " came";
    }
    const bool is_hidden = is_secret(*item_) || is_secret_;
    const Value shown = present(*item_, read(bytes), dictionary::Form::converted);
    return fmt::format("{} is {}", subject(), is_hidden ? "***" : to_string(shown).substr(0, longest_condition));
}

}  // namespace groundpipe::missions
