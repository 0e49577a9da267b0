// Commands and telemetry packets as COSMOS definition files describe them. Names keep their written case
// and are looked up without it.
#pragma once

#include <bit>
#include <cstdint>
#include <map>
#include <memory>

#include "dictionary/value.hpp"

namespace groundpipe::dictionary {

inline constexpr std::int64_t max_packet_size = 16U << 20U;
inline constexpr std::int64_t max_array_elements = 1U << 20U;
inline constexpr std::size_t max_items = 20'000;

/// The target whose commands are CTS1 text, with their parameters as arguments, and not packed bits.
inline constexpr std::string_view cts1_target = "CTS1";

enum class Kind { command, telemetry };
enum class Type { signed_int, unsigned_int, real, string, block, derived };
enum class Overflow { error, error_allow_hex, truncate, saturate };

/// The keywords, in the order of the enumerators.
inline const std::vector<std::string_view> type_names{"INT", "UINT", "FLOAT", "STRING", "BLOCK", "DERIVED"};

/// META lines, by upper-case name.
using Meta = std::map<std::string, std::vector<std::string>, std::less<>>;

struct Polynomial {
    std::vector<double> coefficients;
};

struct SegmentedPolynomial {
    /// Coefficients by lower bound.
    std::map<double, std::vector<double>> segments;
};

enum class Language { ruby, python };

/// Names and values, in order.
using Variables = std::vector<std::pair<std::string, std::string>>;

/// An OpenC3 plugin, as the user has set it up.
struct Plugin {
    std::string folder;
    Variables variables;
    /// Whether plugin.txt has ERB that may leave something behind for the targets.
    bool runs_ruby = false;
};

/// The scripts that a target's definitions may use.
struct RubyScope {
    std::string target;
    std::string folder;
    std::vector<std::string> required;
    Language language = Language::ruby;
    /// Whether OpenC3's rules apply, and not COSMOS 4's.
    bool is_openc3 = false;
    std::shared_ptr<const Plugin> plugin;
    /// The patterns of DISABLE_ERB. With none, it is for every file.
    std::optional<std::vector<std::string>> erb_exempt;
};

class Packet;

struct RubyConversion {
    RubyScope scope;
    std::string file;
    std::size_t line = 0;
    std::string code;                ///< Of a generic conversion.
    std::vector<std::string> klass;  ///< Or a class's file name, then its constructor's arguments.
    /// If set, the name of one of COSMOS's own classes, which needs no script.
    std::string built_in;
    /// If set, why it cannot be run.
    std::string refusal;
    /// The packet of object_read and object_write.
    const Packet* object = nullptr;
};

using Conversion = std::variant<std::monostate, Polynomial, SegmentedPolynomial, RubyConversion>;

struct State {
    std::string name;
    Value value;
    std::optional<std::string> hazard;
    std::string colour;
};

struct Placing;

/// Where a value sits in a packet. Offsets below zero count from the end; sizes of zero or less reach to
/// that many bits before the end.
struct Layout {
    std::int64_t bit_offset = 0;
    std::int64_t bit_size = 0;
    std::optional<std::int64_t> array_bits;
    Type type = Type::unsigned_int;
    std::endian order = std::endian::big;
    Overflow overflow = Overflow::error;
    /// Set if its place or size depends on a count in the packet.
    std::shared_ptr<const Placing> placing;

    [[nodiscard]] bool is_integer() const { return type == Type::signed_int || type == Type::unsigned_int; }
    [[nodiscard]] bool is_bytes() const { return type == Type::string || type == Type::block; }
    [[nodiscard]] bool is_variable() const { return type != Type::derived && array_bits.value_or(bit_size) <= 0; }
    /// An integer that is unaligned, or not of 8, 16, 32 or 64 bits.
    [[nodiscard]] bool is_bit_field() const;
};

/// VARIABLE_BIT_SIZE.
struct SizeRule {
    std::string count;
    std::int64_t bits_per_count = 8;
    std::int64_t extra_bits = 0;
};

struct Item : Layout {
    std::string name;
    std::string description;
    std::string units;
    std::string format;
    Value minimum;
    Value maximum;
    Value default_value;
    Value id;
    bool required = false;
    std::vector<State> states;
    /// Red low, yellow low, yellow high, red high, and perhaps green low and green high.
    std::vector<double> limits;
    bool limits_enabled = false;
    Conversion read_conversion;
    Conversion write_conversion;
    Meta meta;
    bool hidden = false;
    bool obfuscated = false;
    /// Whether it takes nothing but its states, if it has any.
    bool states_only = false;
    std::optional<SizeRule> size_rule;
    /// Whether it gives another item's size.
    bool is_count = false;
    bool is_structure = false;
    /// The structure that it is a member of, or "".
    std::string structure;

    [[nodiscard]] const State* state_named(std::string_view text) const;
    /// The first state with this value, else one whose value is ANY.
    [[nodiscard]] const State* state_of(const Value& value) const;
    [[nodiscard]] bool in_range(const Value& value) const;
    [[nodiscard]] std::vector<std::string_view> state_names() const;
};

class Condition;

/// What follows from a command's arguments, as a META line says.
struct Rule {
    enum class Effect { hazardous, refused, out_of_range, warning };

    Effect effect = Effect::hazardous;
    std::string condition;
    std::string reason;
    std::string file;
    std::size_t line = 0;
    mutable std::shared_ptr<const Condition> compiled;
};

class Packet {
public:
    Kind kind = Kind::command;
    std::string target;
    std::string name;
    std::string description;
    std::endian order = std::endian::big;
    std::optional<std::string> hazard;
    bool hidden = false;
    bool disabled = false;
    bool allow_short = false;
    Meta meta;
    /// In the order of definition.
    std::vector<Item> items;
    std::vector<Rule> rules;
    bool is_openc3 = false;
    /// VIRTUAL or SUBPACKET: it is only ever a part of another.
    bool is_part = false;
    /// If set, why it can be neither built nor decoded.
    std::string refusal;
    /// The classes of VALIDATOR and SUBPACKETIZER, which are not run.
    std::string validator;
    std::string subpacketizer;
    /// TARGET PACKET, or "".
    std::string response;
    std::string error_response;
    /// What the items of VARIABLE_BIT_SIZE take up when their counts are zero.
    std::int64_t least_counted_bits = 0;

    /// Adds an item, or replaces the one of its name. Throws InputError if its layout is impossible.
    Item& define(Item item);
    Item& append(Item item);
    /// The same for a member of a structure, which adds nothing to the size.
    Item& define_member(Item item);

    [[nodiscard]] const Item* find(std::string_view item_name) const;
    /// Throws InputError with the nearest name.
    [[nodiscard]] const Item& item(std::string_view item_name) const;
    [[nodiscard]] std::vector<std::string_view> item_names() const;
    /// The order in which COSMOS writes defaults.
    [[nodiscard]] std::vector<const Item*> by_offset() const;

    /// In bytes, with variable parts empty.
    [[nodiscard]] std::size_t size() const { return (front_bits_ + back_bits_ + least_counted_bits + 7) / 8; }
    [[nodiscard]] bool fixed_size() const { return fixed_size_; }
    void set_variable_size() { fixed_size_ = false; }
    [[nodiscard]] bool can_be_identified() const { return !is_part && refusal.empty(); }
    [[nodiscard]] bool is_text() const;
    [[nodiscard]] std::string full_name() const { return is_text() ? name : target + " " + name; }

private:
    std::int64_t front_bits_ = 0;
    std::int64_t back_bits_ = 0;
    bool fixed_size_ = true;
};

/// The first value of a META line, or "".
[[nodiscard]] std::string_view meta_value(const Meta& meta, std::string_view name);

}  // namespace groundpipe::dictionary
