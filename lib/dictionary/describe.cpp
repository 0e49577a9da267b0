#include "dictionary/describe.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"
#include "dictionary/rules.hpp"

namespace groundpipe::dictionary {
namespace {

std::string type_of(const Packet& command, const Item& item) {
    const std::string_view name = type_names[static_cast<int>(item.type)];
    if (command.is_text()) {
        const std::string kind = item.meta.contains("ENUM")     ? "enum"
                                 : item.meta.contains("BASE64") ? "base64"
                                 : item.type == Type::block     ? "hex"
                                                                : lowered(name);
        const bool limited = item.is_bytes() && item.bit_size > 0 && kind != "enum";
        return limited ? fmt::format("{}, up to {} bytes", kind, item.bit_size / 8) : kind;
    }
    std::string text = item.bit_size > 0 ? fmt::format("{}, {} bits", name, item.bit_size) : std::string(name);
    if (item.array_bits) {
        text = fmt::format("array of {}{}",
                           *item.array_bits > 0 ? fmt::format("{} ", *item.array_bits / item.bit_size) : "", text);
    }
    return text + (item.is_variable() ? ", any length" : "") +
           (item.order == std::endian::little && !item.is_bytes() && item.bit_size > 8 ? ", little-endian" : "");
}

std::string facts_of(const Packet& command, const Item& item) {
    std::vector<std::string> facts{type_of(command, item)};
    if (!item.minimum.is_null()) {
        facts.push_back(fmt::format("{} to {}", to_string(item.minimum), to_string(item.maximum)));
    }
    if (!item.units.empty()) {
        facts.push_back("in " + item.units);
    }
    if (const std::string source = lowered(meta_value(item.meta, "FROM")); !source.empty()) {
        facts.push_back(source == "key" ? "from --key-file" : "from --" + source);
    } else if (item.is_structure || item.is_count) {
        facts.emplace_back(item.is_count ? "set by what it counts" : "a structure");
    } else if (item.required) {
        facts.emplace_back("required");
    } else if (item.meta.contains("BLANK_OK")) {
        facts.emplace_back("may be blank");
    } else if (!command.is_text()) {
        const auto* text = item.default_value.as<std::string>();
        facts.push_back("default " +
                        (text != nullptr ? '"' + *text + '"' : format_value(item.format, item.default_value)));
    }
    if (!item.id.is_null()) {
        facts.emplace_back("identifies the command");
    }
    if (item.hidden) {
        facts.emplace_back("hidden");
    }
    if (item.obfuscated) {
        facts.emplace_back("kept out of logs");
    }
    if (item.write_conversion.index() != 0) {
        facts.emplace_back("converted before packing");
    }
    return join(facts, ", ");
}

std::string hazard_of(const std::string& why) { return why.empty() ? "HAZARDOUS" : "HAZARDOUS: " + why; }

std::string_view hazard_mark(const Packet& command) {
    if (!command.refusal.empty()) {
        return "[cannot be built] ";
    }
    if (command.hazard) {
        return "[hazardous] ";
    }
    const bool has_hazard_rule = std::any_of(command.rules.begin(), command.rules.end(), [](const Rule& rule) {
        return rule.effect == Rule::Effect::hazardous;
    });
    return has_hazard_rule ? "[may be hazardous] " : "";
}

}  // namespace

std::string summarise(const Packet& command) {
    const std::string_view readiness = meta_value(command.meta, "READINESS");
    return std::string(
        trim(fmt::format("{:<44}  {}{}{}", command.full_name(), hazard_mark(command),
                         readiness.empty() || readiness == "operation" ? "" : fmt::format("[{}] ", readiness),
                         command.description)));
}

std::vector<std::string> describe(const Packet& command) {
    std::vector<std::string> lines{command.is_text()
                                       ? fmt::format("{}({})", command.name, join(command.item_names(), ","))
                                       : command.full_name()};
    if (!command.description.empty()) {
        lines.push_back("  " + command.description);
    }
    if (command.hazard) {
        lines.push_back("  " + hazard_of(*command.hazard));
    }
    if (command.hidden) {
        lines.emplace_back(command.disabled ? "  DISABLED" : "  HIDDEN");
    }
    if (!command.refusal.empty()) {
        lines.push_back("  Cannot be built: " + command.refusal);
    }
    if (!command.validator.empty()) {
        lines.push_back(fmt::format("  VALIDATOR {} is not run", command.validator));
    }
    if (!command.response.empty()) {
        lines.push_back("  RESPONSE " + command.response);
    }
    if (!command.error_response.empty()) {
        lines.push_back("  ERROR_RESPONSE " + command.error_response);
    }
    for (const auto& [name, values] : command.meta) {
        lines.push_back(fmt::format("  {}: {}", lowered(name), join(values, " ")));
    }
    for (const Item& item : command.items) {
        lines.push_back(fmt::format("  {:<24}  {}", item.name, facts_of(command, item)));
        if (!item.description.empty()) {
            lines.push_back("      " + item.description);
        }
        if (const std::string_view reason = meta_value(item.meta, "RANGE_REASON"); !reason.empty()) {
            lines.push_back(fmt::format("      Outside that range: {}", reason));
        }
        for (const State& state : item.states) {
            const std::string value = to_string(state.value);
            lines.push_back(fmt::format("      {}{}{}", state.name, value == state.name ? "" : " = " + value,
                                        state.hazard ? "  " + hazard_of(*state.hazard) : ""));
        }
    }
    for (const Rule& rule : command.rules) {
        lines.push_back("  " + describe_rule(command, rule));
    }
    return lines;
}

}  // namespace groundpipe::dictionary
