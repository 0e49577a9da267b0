#include "dictionary/builder.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/file.hpp"
#include "base/text.hpp"
#include "dictionary/packing.hpp"
#include "dictionary/rules.hpp"

namespace groundpipe::dictionary {
namespace {

bool has_hazardous_state(const Item& item) {
    return std::any_of(item.states.begin(), item.states.end(),
                       [](const State& state) { return state.hazard.has_value(); });
}

std::string describe_hazard(const std::string& what, const std::string& why) {
    return fmt::format("{} is hazardous{}{}", what, why.empty() ? "" : ": ", why);
}

Value combine_flags(const Item& item, std::string_view text) {
    Integer flags = 0;
    for (const std::string_view part : split(text, '|')) {
        const State* state = item.state_named(trim(part));
        const Value value = state != nullptr ? state->value : parse_value(trim(part));
        if (value.as<Integer>() == nullptr) {
            throw InputError("{}", explain_range(item, value));
        }
        flags |= *value.as<Integer>();
    }
    return flags;
}

Value interpret(const Item& item, const Argument& argument) {
    if (const State* state = item.state_named(argument.value)) {
        return state->value;
    }
    if (!item.meta.empty() && item.meta.contains("FLAGS")) {
        return combine_flags(item, argument.value);
    }
    if (argument.quoted) {
        return std::string(argument.value);
    }
    if (!item.is_bytes() || item.array_bits) {
        return parse_value(argument.value);
    }
    if (auto block = parse_block(argument.value)) {
        return std::move(*block);
    }
    if (item.type == Type::block && iequals(argument.value.substr(0, 2), "0x")) {
        throw InputError("{} is not hex", quote(argument.value));
    }
    return std::string(argument.value);
}

const Value& default_of(const Item& item) {
    const State* state = item.states.empty() ? nullptr : item.state_named(to_string(item.default_value));
    return state != nullptr ? state->value : item.default_value;
}

// META PAD LEFT|RIGHT CHARACTER fills a short string with something other than NUL.
void pad(const Item& item, Value& value) {
    const auto rule = item.meta.find("PAD");
    auto* text = std::get_if<std::string>(&value);
    if (rule != item.meta.end() && text != nullptr && rule->second.size() == 2 &&
        std::ssize(*text) < item.bit_size / 8) {
        text->insert(iequals(rule->second[0], "LEFT") ? 0 : text->size(), item.bit_size / 8 - text->size(),
                     rule->second[1][0]);
    }
}

// Most causes quote the value. A script's place and the class of its error do not.
std::string without_value(std::string_view cause) {
    const std::size_t script = std::min(cause.find(": Ruby "), cause.find(": Python "));
    if (script == std::string_view::npos ||
        !path_exists(std::string(cause.substr(0, cause.rfind(':', script - 1))))) {
        return "its value, which is not shown, is refused; see --describe";
    }
    return fmt::format("{} (no more is shown, as it may hold the value)",
                       cause.substr(0, cause.find(':', script + 1)));
}

template <typename Step>
void for_item(const Item& item, Step step) {
    try {
        step();
    } catch (const InputError& fault) {
        throw InputError("{}: {}", item.name, item.obfuscated ? without_value(fault.what()) : fault.what());
    }
}

}  // namespace

void Remarks::add_hazard(const Packet& packet) {
    if (packet.hazard) {
        hazards.push_back(describe_hazard(packet.full_name(), *packet.hazard));
    }
}

void Remarks::add_hazards(const Item& item, const Value& value) {
    if (const auto* elements = value.as<Array>()) {
        for (const Value& element : *elements) {
            add_hazards(item, element);
        }
    }
    for (const State& state : item.states) {
        if (state.hazard && same(state.value, value)) {
            const std::string text = describe_hazard(item.name + " " + state.name, *state.hazard);
            if (std::find(hazards.begin(), hazards.end(), text) == hazards.end()) {
                hazards.push_back(text);
            }
        }
    }
}

void write_default(const Item& item, Instance& instance) {
    // A count follows from what it counts, and a structure from its members.
    if (!item.is_count && !item.default_value.is_null()) {
        instance.write(item, default_of(item));
    }
}

std::string explain_range(const Item& item, const Value& value) {
    const std::string text = to_string(value);
    const auto is_it = [&](const State& state) { return same(state.value, value); };
    if (item.states_only && !item.states.empty() && std::ranges::none_of(item.states, is_it)) {
        return fmt::format("{} is not one of its states ({}){}", quote(text), join(item.state_names(), ", "),
                           did_you_mean(text, item.state_names()));
    }
    const std::string range = fmt::format("the range {} to {}", to_string(item.minimum), to_string(item.maximum));
    if (value.number()) {
        const std::string_view reason = meta_value(item.meta, "RANGE_REASON");
        return fmt::format("{} is outside {}{}{}", text, range, reason.empty() ? "" : ": ", reason);
    }
    const std::vector<std::string_view> names = item.state_names();
    return fmt::format("{} is not a number in {}{}{}", quote(text), range,
                       names.empty() ? "" : fmt::format(" or a state ({})", join(names, ", ")),
                       did_you_mean(text, names));
}

const Builder::Prepared& Builder::prepare(const Packet& packet) {
    const auto [slot, fresh] = prepared_.try_emplace(&packet);
    Prepared& prepared = slot->second;
    if (!fresh) {
        return prepared;
    }
    prepared.by_offset = packet.by_offset();
    bool uses_ruby = false;
    for (const Item& item : packet.items) {
        uses_ruby = uses_ruby || std::holds_alternative<RubyConversion>(item.write_conversion);
        if (item.required || has_hazardous_state(item) || item.meta.contains("FROM") ||
            item.meta.contains("WARN_IF")) {
            prepared.notable.push_back(&item);
        }
    }
    if (!uses_ruby) {
        try {
            Instance instance(packet, dictionary_.ruby(), Bytes(packet.size()));
            for (const Item* item : prepared.by_offset) {
                write_default(*item, instance);
            }
            prepared.image = std::move(instance.bytes());
        } catch (const InputError&) {
            // A default that does not fit matters only if it is not given.
            prepared.image.reset();
        }
    }
    return prepared;
}

const Value* Builder::given(const Item* item) const {
    const auto found =
        std::find_if(given_.begin(), given_.end(), [&](const auto& each) { return each.first == item; });
    return found != given_.end() ? &found->second : nullptr;
}

void Builder::collect(const Packet& packet, const Prepared& prepared, const Request& request) {
    given_.clear();
    for (const Argument& argument : request.arguments) {
        const Item& item = packet.item(argument.name);
        for_item(item, [&] {
            if (given(&item) != nullptr) {
                throw InputError("given twice");
            }
            if (iequals(meta_value(item.meta, "FROM"), "key")) {
                throw InputError("a key is never typed; give --key-file");
            }
            Value& value = given_.emplace_back(&item, interpret(item, argument)).second;
            if (options_.range_check && !item.in_range(value)) {
                throw InputError("{}", explain_range(item, value));
            }
            pad(item, value);
        });
    }
    for (const Item* item : prepared.notable) {
        const std::string_view source = meta_value(item->meta, "FROM");
        if (given(item) == nullptr && !source.empty() && options_.supply) {
            Value& value = given_.emplace_back(item, options_.supply(lowered(source))).second;
            if (iequals(source, "key") && item->bit_size > 0 && std::ssize(*value.bytes()) != item->bit_size / 8) {
                throw UsageError("the key of {} has {} bytes; the key file holds {}", packet.name,
                                 item->bit_size / 8, value.bytes()->size());
            }
            pad(*item, value);
        } else if (given(item) == nullptr && item->required) {
            throw InputError("{} is required", item->name);
        }
    }
}

void Builder::remark_on(const Packet& packet, const Item& item, Instance& instance, Remarks& remarks) {
    const Value& value = given(&item) != nullptr ? *given(&item) : default_of(item);
    const Value stored = unpack(item, instance.bytes());
    if (const auto rule = item.meta.find("WARN_IF");
        rule != item.meta.end() && rule->second.size() == 2 && same(stored, parse_value(rule->second[0]))) {
        remarks.warnings.push_back(rule->second[1]);
    }
    remarks.add_hazards(item, value);
    remarks.add_hazards(item, stored);
    // Truncation, or a conversion, can give the bits of a hazardous state to a value that is not the state's.
    for (const State& state : item.states) {
        if (state.hazard && item.type != Type::derived && !item.array_bits) {
            Instance trial(packet, dictionary_.ruby(), instance.bytes());
            try {
                trial.write(item, state.value);
            } catch (const InputError&) {
                continue;  // a state that cannot be written is not in the packet
            }
            if (same(unpack(item, trial.bytes()), stored)) {
                remarks.add_hazards(item, state.value);
            }
        }
    }
}

void Builder::write_given(Instance& instance) const {
    bool has_count = false;
    for (const auto& each : given_) {
        has_count = has_count || each.first->is_count;
        if (!each.first->is_count) {
            for_item(*each.first, [&] { instance.write(*each.first, each.second); });
        }
    }
    for (const auto& [item, value] : std::span(given_).first(has_count ? given_.size() : 0)) {
        if (item->is_count && !same(unpack(*item, instance.bytes()), value)) {
            throw InputError("{} is {} by the size of what it counts; leave it out", item->name,
                             to_string(unpack(*item, instance.bytes())));
        }
    }
}

void Builder::check_rules(const Packet& packet, Instance& instance, Remarks& remarks) const {
    std::vector<RuleArgument> arguments;
    for (const Item& item : packet.items) {
        const Value& value = given(&item) != nullptr ? *given(&item) : default_of(item);
        // Truncation and overflow change an integer on its way into the packet, and that is what acts aboard.
        const bool is_plain_integer = item.is_integer() && item.write_conversion.index() == 0;
        RuleArgument& argument = arguments.emplace_back(RuleArgument{value, to_string(value)});
        if (is_plain_integer) {
            argument.value = unpack(item, instance.bytes());
        } else if (value.bytes() != nullptr && item.type == Type::block) {
            argument.value = Block{*value.bytes()};
        } else if (value.bytes() != nullptr) {
            argument.value = std::string(trim(*value.bytes()));
        }
    }
    if (const auto refusals = apply_rules(packet, arguments, options_.range_check, remarks); !refusals.empty()) {
        throw InputError("{}", join(refusals, "; "));
    }
}

ByteView Builder::build(const Request& request, Remarks& remarks) {
    const Packet& packet = dictionary_.command(request.target, request.command);
    try {
        if (!packet.refusal.empty()) {
            throw InputError("{}", packet.refusal);
        }
        if (packet.disabled) {
            throw InputError("the command is disabled");
        }
        if (options_.admit) {
            options_.admit(packet, remarks);
        }
        const Prepared& prepared = prepare(packet);
        collect(packet, prepared, request);
        prepared.image ? bytes_.assign(prepared.image->begin(), prepared.image->end())
                       : bytes_.assign(packet.size(), 0);
        Instance instance(packet, dictionary_.ruby(), std::move(bytes_));
        if (!prepared.image) {
            instance.received = wall_clock();
            for (const auto& [item, value] : given_) {
                instance.given.emplace_back(Array{uppered(item->name), value});
            }
            for (const Item* item : prepared.by_offset) {
                if (given(item) == nullptr) {
                    for_item(*item, [&] { write_default(*item, instance); });
                }
            }
        }
        write_given(instance);
        remarks.add_hazard(packet);
        for (const Item* item : prepared.notable) {
            remark_on(packet, *item, instance, remarks);
        }
        if (!packet.rules.empty()) {
            check_rules(packet, instance, remarks);
        }
        bytes_ = std::move(instance.bytes());
        return bytes_;
    } catch (const InputError& fault) {
        throw InputError("{}: {}", packet.full_name(), fault.what());
    }
}

}  // namespace groundpipe::dictionary
