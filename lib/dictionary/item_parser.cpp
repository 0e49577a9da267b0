#include "dictionary/item_parser.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>

#include "base/error.hpp"
#include "base/text.hpp"
#include "dictionary/counted.hpp"

namespace groundpipe::dictionary {
namespace {

constexpr std::size_t any_number = SIZE_MAX;

std::vector<double> parse_reals(const Statement& statement, std::size_t first) {
    std::vector<double> numbers;
    for (const std::string& word : statement.from(first)) {
        // Ruby's to_f, which COSMOS uses here, takes "1." as well.
        const auto number = parse_value(word.ends_with('.') ? word + "0" : word).number();
        if (!number || std::isnan(*number)) {
            throw InputError("{} is not a number", quote(word));
        }
        numbers.push_back(*number);
    }
    return numbers;
}

Value extreme(bool highest, Type type, std::int64_t bits) {
    if (type == Type::real) {
        return (bits == 32 ? 3.402823e38 : DBL_MAX) * (highest ? 1 : -1);
    }
    if ((type != Type::signed_int && type != Type::unsigned_int) || bits < 1) {
        throw InputError("MIN and MAX need an INT, UINT or FLOAT with a size");
    }
    const std::int64_t magnitude = bits - (type == Type::signed_int ? 1 : 0);
    const Integer top = magnitude < 127 ? (Integer{1} << magnitude) - 1 : largest_integer;
    return highest ? top : type == Type::signed_int ? -top - 1 : 0;
}

// A number, an array, or a constant such as MAX, MIN_INT16 or POS_INFINITY.
Value parse_constant(const std::string& word, const Item& item) {
    if (Value value = parse_value(word); value.bytes() == nullptr) {
        return value;
    }
    const std::string name = uppered(word);
    if (name == "POS_INFINITY" || name == "NEG_INFINITY") {
        return name[0] == 'P' ? HUGE_VAL : -HUGE_VAL;
    }
    std::string_view rest = name;
    if (const bool highest = consume(rest, "MAX"); highest || consume(rest, "MIN")) {
        if (rest.empty()) {
            return extreme(highest, item.type, item.bit_size);
        }
        for (const Type type : {Type::signed_int, Type::unsigned_int, Type::real}) {
            for (const int bits : {8, 16, 32, 64}) {
                if ((type != Type::real || bits >= 32) && rest.starts_with('_') &&
                    rest.substr(1) == std::string(type_names[static_cast<int>(type)]) + std::to_string(bits)) {
                    return extreme(highest, type, bits);
                }
            }
        }
    }
    throw InputError("{} is not a number or a constant such as MAX_UINT8", quote(word));
}

// In OpenC3 a number's default may be text, for a write conversion to turn.
Value parse_default(const std::string& word, const Item& item, bool may_be_text) {
    try {
        return parse_constant(word, item);
    } catch (const InputError&) {
        if (!may_be_text) {
            throw;
        }
        return word;
    }
}

void parse_range(const Statement& statement, std::size_t at, bool may_be_none, Item& item) {
    if (!may_be_none || !means_none(statement[at])) {
        item.minimum = parse_constant(statement[at], item);
        item.maximum = parse_constant(statement[at + 1], item);
    }
}

Type parse_type(const std::string& word) {
    if (iequals(word, "BOOL") || iequals(word, "ARRAY") || iequals(word, "OBJECT") || iequals(word, "ANY")) {
        throw InputError("the type {} is for text accessors, which are not supported", uppered(word));
    }
    return static_cast<Type>(index_of(word, type_names));
}

Value parse_bytes(const Word& word) {
    if (word.quoted || !iequals(std::string_view(word.text).substr(0, 2), "0x")) {
        return word.text;
    }
    if (auto block = parse_block(word.text)) {
        return std::move(*block);
    }
    throw InputError("{} is not hex; put text in quotes", quote(word.text));
}

struct Form {
    bool append;
    bool id;
    bool array;
    std::string_view noun;

    explicit Form(std::string_view keyword)
        : append(consume(keyword, "APPEND_")),
          id(consume(keyword, "ID_")),
          array(!id && consume(keyword, "ARRAY_")),
          noun(keyword) {}
};

void add_state(const Statement& statement, Item& item, Kind kind) {
    const bool command = kind == Kind::command;
    statement.expect(2, command ? 4 : 3, command ? "NAME VALUE [HAZARDOUS [\"why\"]]" : "NAME VALUE [COLOUR]");
    State state{statement[0], item.is_bytes() ? Value(statement[1]) : parse_value(statement[1])};
    if (statement.words.size() > 2 && command) {
        const bool is_hazardous = index_of(statement[2], {"HAZARDOUS", "DISABLE_MESSAGES"}) == 0;
        state.hazard = is_hazardous ? std::optional(statement.optional(3)) : std::nullopt;
    } else if (statement.words.size() > 2) {
        index_of(statement[2], {"GREEN", "YELLOW", "RED"});
        state.colour = uppered(statement[2]);
        item.limits_enabled = true;
    }
    if (const State* old = item.state_named(state.name)) {
        state.hazard = state.hazard ? state.hazard : old->hazard;
        item.states[old - item.states.data()] = std::move(state);
    } else {
        item.states.push_back(std::move(state));
    }
}

void set_limits(const Statement& statement, Item& item, Kind /*kind*/) {
    constexpr std::string_view usage = "SET PERSISTENCE ENABLED|DISABLED RED YELLOW YELLOW RED [GREEN GREEN]";
    statement.expect(statement.words.size() > 7 ? 9 : 7, 9, usage);
    const std::vector<double> limits = parse_reals(statement, 3);
    if (!std::is_sorted(limits.begin(), limits.begin() + 4)) {
        throw InputError("the limits must rise: red low, yellow low, yellow high, red high");
    }
    item.limits_enabled = index_of(statement[2], {"DISABLED", "ENABLED"}) == 1;
    if (iequals(statement[0], "DEFAULT")) {
        item.limits = limits;
    }
}

Conversion& conversion_of(const Statement& statement, Item& item) {
    return contains(statement.keyword, "READ") ? item.read_conversion : item.write_conversion;
}

void set_polynomial(const Statement& statement, Item& item, Kind /*kind*/) {
    statement.expect(1, any_number, "C0 [C1...]");
    conversion_of(statement, item) = Polynomial{parse_reals(statement, 0)};
}

void add_segment(const Statement& statement, Item& item, Kind /*kind*/) {
    statement.expect(2, any_number, "LOWER_BOUND C0 [C1...]");
    Conversion& conversion = conversion_of(statement, item);
    if (!std::holds_alternative<SegmentedPolynomial>(conversion)) {
        conversion = SegmentedPolynomial{};
    }
    const std::vector<double> numbers = parse_reals(statement, 0);
    std::get<SegmentedPolynomial>(conversion).segments.try_emplace(numbers[0], numbers.begin() + 1, numbers.end());
}

template <std::string Item::* Member>
void set_text(const Statement& statement, Item& item, Kind /*kind*/) {
    statement.expect(1, 1, "\"text\"");
    item.*Member = statement[0];
}

template <Value Item::* Member>
void set_value(const Statement& statement, Item& item, Kind /*kind*/) {
    statement.expect(1, 1, "VALUE");
    item.*Member = item.is_bytes() && !item.array_bits
                       ? Value(statement[0])
                       : parse_default(statement[0], item, item.states_only && Member == &Item::default_value);
}

void set_size_rule(const Statement& statement, Item& item, Kind /*kind*/) {
    statement.expect(1, 3, "COUNT [BITS_PER_COUNT [EXTRA_BITS]]");
    item.size_rule = {statement[0], statement.words.size() > 1 ? parse_bits(statement[1]) : 8,
                      statement.words.size() > 2 ? parse_bits(statement[2]) : 0};
    if (item.size_rule->bits_per_count <= 0) {
        throw InputError("a count must stand for at least one bit");
    }
}

struct Modifier {
    std::string_view keyword;
    std::optional<Kind> only_for;
    void (*apply)(const Statement&, Item&, Kind);
};

constexpr Modifier modifiers[] = {
    {"STATE", {}, add_state},
    {"LIMITS", Kind::telemetry, set_limits},
    {"POLY_READ_CONVERSION", {}, set_polynomial},
    {"POLY_WRITE_CONVERSION", {}, set_polynomial},
    {"SEG_POLY_READ_CONVERSION", {}, add_segment},
    {"SEG_POLY_WRITE_CONVERSION", {}, add_segment},
    {"VARIABLE_BIT_SIZE", {}, set_size_rule},
    {"OBFUSCATE",
     {},
     [](const Statement& statement, Item& item, Kind) {
         statement.expect(0, 0, "alone");
         item.obfuscated = true;
     }},
    {"DESCRIPTION", {}, set_text<&Item::description>},
    {"FORMAT_STRING", {}, set_text<&Item::format>},
    {"MINIMUM_VALUE", Kind::command, set_value<&Item::minimum>},
    {"MAXIMUM_VALUE", Kind::command, set_value<&Item::maximum>},
    {"DEFAULT_VALUE", Kind::command, set_value<&Item::default_value>},
    {"UNITS",
     {},
     [](const Statement& statement, Item& item, Kind) {
         statement.expect(2, 2, "FULL_NAME ABBREVIATION");
         item.units = statement[1];
     }},
    {"REQUIRED", Kind::command,
     [](const Statement& statement, Item& item, Kind) {
         statement.expect(0, 0, "alone");
         item.required = true;
     }},
    {"OVERFLOW",
     {},
     [](const Statement& statement, Item& item, Kind) {
         statement.expect(1, 1, "BEHAVIOUR");
         item.overflow =
             static_cast<Overflow>(index_of(statement[0], {"ERROR", "ERROR_ALLOW_HEX", "TRUNCATE", "SATURATE"}));
     }},
};

}  // namespace

std::int64_t parse_bits(const std::string& word) {
    const auto bits = parse_ruby_integer(word);
    if (!bits) {
        throw InputError("{} is not a number of bits", quote(word));
    }
    if (*bits > 8 * max_packet_size || *bits < -8 * max_packet_size) {
        throw InputError("{} bits are over the limit of {} bytes for a packet", word, max_packet_size);
    }
    return static_cast<std::int64_t>(*bits);
}

std::endian parse_byte_order(std::string_view word) {
    return index_of(word, {"BIG_ENDIAN", "LITTLE_ENDIAN"}) == 0 ? std::endian::big : std::endian::little;
}

bool defines_item(std::string_view keyword) {
    const Form form(keyword);
    return form.noun == "PARAMETER" || form.noun == "ITEM";
}

Item& parse_item(const Statement& statement, Packet& packet) {
    const Form form(statement.keyword);
    const bool command = packet.kind == Kind::command;
    if (command != (form.noun == "PARAMETER")) {
        throw InputError("{} does not belong in a {}", statement.keyword, command ? "COMMAND" : "TELEMETRY packet");
    }
    std::string usage = form.append ? "NAME BITS TYPE" : "NAME OFFSET BITS TYPE";
    std::size_t next = form.append ? 3 : 4;
    statement.expect(next, any_number, usage + " ...");
    Item item;
    item.name = statement[0];
    item.bit_offset = form.append ? 0 : parse_bits(statement[1]);
    item.bit_size = parse_bits(statement[next - 2]);
    item.type = parse_type(statement[next - 1]);
    item.states_only = packet.is_openc3 && command;
    // VARIABLE_BIT_SIZE is to follow.
    const bool is_varint =
        packet.is_openc3 && form.append && !form.array && item.is_integer() && item.bit_size == 0;
    item.bit_size = is_varint ? longest_varint : item.bit_size;

    const bool ranged = command && !form.array && !item.is_bytes();
    const std::size_t values = ranged ? 3 : command || form.array || form.id ? 1 : 0;
    usage += ranged ? " MIN MAX DEFAULT" : form.array ? " ARRAY_BITS" : values == 1 ? " VALUE" : "";
    statement.expect(next + values, next + values + 2, usage + " [\"description\"] [BIG_ENDIAN|LITTLE_ENDIAN]");
    if (ranged) {
        parse_range(statement, next, packet.is_openc3, item);
        next += 2;
    }
    if (form.array) {
        item.array_bits = parse_bits(statement[next++]);
        item.default_value = Array{};
    } else if (values > 0) {
        const Word& word = statement.words[next++];
        item.default_value =
            item.is_bytes() ? parse_bytes(word) : parse_default(word.text, item, packet.is_openc3 && !form.id);
        item.id = form.id ? item.default_value : Value();
    }
    item.description = statement.optional(next++);
    item.order = next < statement.words.size() ? parse_byte_order(statement[next]) : packet.order;
    if (is_varint) {
        item.bit_size = shortest_varint;
        item.size_rule.emplace();
    }
    return form.append ? packet.append(std::move(item)) : packet.define(std::move(item));
}

std::vector<std::string_view> item_modifiers() {
    std::vector<std::string_view> keywords;
    for (const Modifier& modifier : modifiers) {
        keywords.push_back(modifier.keyword);
    }
    return keywords;
}

bool modify_item(const Statement& statement, Item* item, Kind kind) {
    const auto* modifier = std::find_if(std::begin(modifiers), std::end(modifiers),
                                        [&](const Modifier& each) { return each.keyword == statement.keyword; });
    if (modifier == std::end(modifiers)) {
        return false;
    }
    if (item == nullptr) {
        throw InputError("{} must follow a parameter or an item", statement.keyword);
    }
    if (modifier->only_for.value_or(kind) != kind) {
        throw InputError("{} does not apply to {}", statement.keyword,
                         kind == Kind::command ? "commands" : "telemetry");
    }
    modifier->apply(statement, *item, kind);
    return true;
}

}  // namespace groundpipe::dictionary
