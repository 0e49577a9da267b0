#include "dictionary/readback.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/error.hpp"
#include "base/text.hpp"
#include "dictionary/identify.hpp"
#include "dictionary/packing.hpp"

namespace groundpipe::dictionary {
namespace {

constexpr std::size_t longest_value_shown = 80;

const Polynomial* linear_conversion(const Item& item) {
    const auto* polynomial = std::get_if<Polynomial>(&item.write_conversion);
    if (polynomial == nullptr || item.array_bits) {
        return nullptr;
    }
    const std::vector<double>& terms = polynomial->coefficients;
    const bool is_linear = terms.size() >= 2 && terms[1] != 0 &&
                           std::all_of(terms.begin() + 2, terms.end(), [](double c) { return c == 0; });
    return is_linear ? polynomial : nullptr;
}

// Whether typing `value` gives the parameter the bits that it has.
bool has_bits_of(const Item& item, Value value, ByteView bytes) {
    if (const Polynomial* linear = linear_conversion(item); linear != nullptr && value.number()) {
        value = linear->coefficients[0] + linear->coefficients[1] * *value.number();
    } else if (item.write_conversion.index() != 0 || item.type == Type::derived) {
        return false;
    }
    try {
        Bytes trial = to_bytes(bytes);
        pack(item, value, trial);
        return std::ranges::equal(trial, bytes);
    } catch (const InputError&) {
        return false;
    }
}

bool has_default(const Item& item, ByteView bytes) {
    if (item.is_structure || item.is_count) {
        return true;
    }
    const State* state = item.state_named(to_string(item.default_value));
    return has_bits_of(item, state != nullptr ? state->value : item.default_value, bytes);
}

bool can_be(const Packet& command, ByteView bytes) {
    const bool fits = command.fixed_size() ? bytes.size() == command.size() : bytes.size() >= command.size();
    return fits && std::ranges::all_of(
                       command.items, [&](const Item& item) { return item.id.is_null() || holds_id(item, bytes); });
}

// Such a parameter, as a length that a protocol has filled in, tells none of them from another.
bool is_set_in_all(const Item& item, const std::vector<const Packet*>& commands, ByteView bytes) {
    return std::ranges::all_of(commands, [&](const Packet* command) {
        const Item* its = command->find(item.name);
        return its != nullptr && its->bit_offset == item.bit_offset && its->bit_size == item.bit_size &&
               !has_default(*its, bytes);
    });
}

// Keeps the commands with the highest score.
template <typename Score>
void keep_best(std::vector<const Packet*>& commands, const Score& score) {
    if (commands.size() < 2) {
        return;
    }
    std::vector<const Packet*> best;
    std::ptrdiff_t highest = PTRDIFF_MIN;
    for (const Packet* command : commands) {
        const std::ptrdiff_t own = score(command->items);
        if (own > highest) {
            best.clear();
            highest = own;
        }
        if (own == highest) {
            best.push_back(command);
        }
    }
    commands = std::move(best);
}

bool is_constant(const Item& item, ByteView bytes) {
    const bool has_one_value = !item.minimum.is_null() && same(item.minimum, item.maximum);
    const bool is_empty_block = item.type == Type::block && has_default(item, bytes);
    return !item.id.is_null() || item.type == Type::derived || item.is_structure || has_one_value || is_empty_block;
}

std::string show(const Item& item, ByteView bytes) {
    if (is_secret(item)) {
        return "***";
    }
    const Value value = typed_value(item, bytes);
    std::string text = to_string(value);
    if (value.is_null()) {
        text = "raw:" + to_string(unpack(item, bytes));
    } else if (const State* state = item.state_of(value); state != nullptr && same(state->value, value)) {
        text = state->name;
    } else if (value.as<std::string>() != nullptr) {
        return quote(text);
    } else if (value.as<double>() != nullptr && (item.bit_size == 32 || linear_conversion(item) != nullptr)) {
        // Further digits would show only the rounding.
        text = fmt::format("{:.{}g}", *value.number(), item.type == Type::real && item.bit_size == 32 ? 7 : 12);
    }
    return text.size() > longest_value_shown ? text.substr(0, longest_value_shown) + "..." : text;
}

}  // namespace

CommandFinder::CommandFinder(std::vector<const Packet*> commands) : commands_(std::move(commands)) {
    std::erase_if(commands_,
                  [](const Packet* command) { return command->is_text() || !command->can_be_identified(); });
}

std::vector<const Packet*> CommandFinder::find(ByteView bytes) const {
    using Items = std::vector<Item>;
    std::vector<const Packet*> found;
    std::ranges::copy_if(commands_, std::back_inserter(found),
                         [&](const Packet* each) { return can_be(*each, bytes); });
    keep_best(found, [](const Items& items) {
        return std::ranges::count_if(items, [](const Item& item) { return !item.id.is_null(); });
    });
    // The satellite cannot tell such bytes from that command as it builds with no arguments.
    keep_best(found, [&](const Items& items) {
        return std::ranges::all_of(items, [&](const Item& item) { return has_default(item, bytes); }) ? 1 : 0;
    });
    keep_best(found, [&, all = found](const Items& items) {
        return std::ranges::all_of(
                   items,
                   [&](const Item& item) { return has_default(item, bytes) || is_set_in_all(item, all, bytes); })
                   ? 1
                   : 0;
    });
    keep_best(found, [&](const Items& items) {
        return -std::ranges::count_if(items, [&](const Item& item) { return !is_allowed(item, bytes); });
    });
    return found;
}

Value typed_value(const Item& item, ByteView bytes) {
    if (item.type == Type::derived) {
        return {};
    }
    if (item.write_conversion.index() == 0) {
        return unpack(item, bytes);
    }
    for (const State& state : item.states) {
        if (has_bits_of(item, state.value, bytes)) {
            return state.value;
        }
    }
    const Polynomial* linear = linear_conversion(item);
    const std::optional<double> raw = linear != nullptr ? unpack(item, bytes).number() : std::nullopt;
    return raw ? Value((*raw - linear->coefficients[0]) / linear->coefficients[1]) : Value();
}

bool is_allowed(const Item& item, ByteView bytes) {
    try {
        const Value value = typed_value(item, bytes);
        if (!value.number() || item.in_range(value)) {
            return true;
        }
    } catch (const InputError&) {
        return false;
    }
    // Rounding can take a value at the end of the range just past it.
    return has_default(item, bytes) || has_bits_of(item, item.minimum, bytes) ||
           has_bits_of(item, item.maximum, bytes);
}

bool only_defaults_differ(const Packet& command, ByteView bytes, ByteView changed) {
    return std::ranges::all_of(command.items, [&](const Item& item) {
        return item.type == Type::derived || has_default(item, bytes) ||
               to_string(unpack(item, bytes)) == to_string(unpack(item, changed));
    });
}

bool is_secret(const Item& item) {
    const std::string name = uppered(item.name);
    const auto is_in_name = [&](std::string_view part) { return contains(name, part); };
    const auto is_word_of_name = [&](std::string_view word) {
        return word == "PIN" || word == "PASS" || word == "PW";
    };
    constexpr std::array parts{"KEY", "PASSW", "PASSC", "PASSPH", "PWD", "SECRET", "TOKEN", "AUTH"};
    return item.obfuscated || iequals(meta_value(item.meta, "FROM"), "key") ||
           std::ranges::any_of(parts, is_in_name) || std::ranges::any_of(split(name, '_'), is_word_of_name);
}

std::vector<std::string> list_arguments(const Packet& command, ByteView bytes) {
    std::vector<std::string> arguments;
    for (const Item& item : command.items) {
        try {
            if (!is_constant(item, bytes)) {
                arguments.push_back(fmt::format("{}={}", item.name, show(item, bytes)));
            }
        } catch (const InputError&) {
            arguments.push_back(item.name + "=?");
        }
    }
    return arguments;
}

std::string names_of(const std::vector<const Packet*>& commands) {
    constexpr std::size_t most_named = 4;
    std::vector<std::string> names;
    for (const Packet* command : std::span(commands).first(std::min(commands.size(), most_named))) {
        names.push_back(command->full_name());
    }
    if (commands.size() > most_named) {
        names.push_back(count_of(commands.size() - most_named, "other"));
    }
    return join(names, " or ");
}

}  // namespace groundpipe::dictionary
