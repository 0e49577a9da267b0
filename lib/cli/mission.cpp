#include "cli/mission.hpp"

#include "cli/keys.hpp"
#include "cli/log.hpp"
#include "pass/plan/counters.hpp"

namespace groundpipe::cli {
namespace {

dictionary::Variables variables_in(const Settings& settings) {
    dictionary::Variables variables;
    for (const std::string& text : settings.list(Setting::var)) {
        const std::size_t sign = text.find('=');
        if (sign == std::string::npos || contains(text, "\n")) {
            throw UsageError("{}: {} is not NAME=VALUE on one line", settings.find(Setting::var)->origin,
                             quote(text));
        }
        variables.emplace_back(text.substr(0, sign), text.substr(sign + 1));
    }
    return variables;
}

// The environment and the configuration may be meant for another mission than this one.
void check_variables(const Settings& settings, const std::vector<std::string_view>& names) {
    if (names.empty() && !settings.is_from_flag(Setting::var)) {
        return;
    }
    for (const auto& [name, value] : variables_in(settings)) {
        if (std::ranges::find(names, name) == names.end()) {
            throw UsageError("{}: no plugin has a VARIABLE {}{}", settings.find(Setting::var)->origin, quote(name),
                             did_you_mean(name, names));
        }
    }
}

missions::Mission load(const Settings& settings, missions::ProjectChoice choice) {
    const Settings::Value* value = settings.find(Setting::mission);
    if (const Settings::Value* interface = settings.find(Setting::interface)) {
        choice.interface = {interface->texts.back(), interface->origin};
    }
    choice.variables = variables_in(settings);
    choice.ruby_timeout = ruby_timeout();
    missions::Mission mission = value != nullptr
                                    ? missions::find_mission(value->texts.back(), value->origin, choice)
                                    : missions::built_in(Mission::cts1);
    if (!mission.is_project && settings.is_from_flag(Setting::interface)) {
        throw UsageError("--interface needs a --mission that is the folder of a COSMOS project");
    }
    return mission;
}

}  // namespace

missions::Mission load_mission(const Settings& settings, const std::string& target) {
    return load(settings, {.target = target});
}

missions::Mission load_mission_without_link(const Settings& settings) {
    return load(settings, {.needs_link = false});
}

void load_definitions(const missions::Mission& mission, const Settings& settings, Needs needs,
                      dictionary::Dictionary& dictionary) {
    // Packed commands can turn up in a recording too.
    if (needs != Needs::telemetry || !mission.code) {
        mission.add_commands(dictionary);
    }
    if (needs != Needs::commands) {
        mission.add_telemetry(dictionary);
    }
    dictionary.ruby().set_python_timeout(python_timeout());
    dictionary.set_variables(variables_in(settings));
    dictionary.add_locations(mission.locations);
    for (const std::string& path : mission.definitions) {
        dictionary.add_path(path);
    }
    add_user_definitions(settings, dictionary);
    check_variables(settings, dictionary.variable_names());
}

framing::Context layer_context(const Settings& settings) {
    return {.warn = warn, .read_key = read_hex_key, .next_tel_id = [&settings] {
                return pass::next_tel_id(settings.state_dir());
            }};
}

link::PortOptions port_options(Settings settings, const missions::Mission& mission) {
    if (settings.text(Setting::port).value_or("").empty() && !mission.port.suggestion.empty()) {
        throw UsageError("no port; give --port or set GROUNDPIPE_PORT ({})", printable(mission.port.suggestion));
    }
    // A project's serial device is often reached through a bridge.
    for (const Setting setting : contains(settings.port(), "://") ? std::vector<Setting>{} : port_settings) {
        if (const auto given = mission.port.settings.find(describe(setting).key);
            given != mission.port.settings.end()) {
            settings.set_default(setting, given->second.origin, given->second.text);
        }
    }
    return {.address = settings.port(),
            .baud = settings.baud(),
            .parity = static_cast<link::Parity>(settings.choice(Setting::parity)),
            .stop_bits = static_cast<int>(settings.choice(Setting::stop_bits)) + 1,
            .rts_cts = settings.choice(Setting::flow_control) == 1};
}

}  // namespace groundpipe::cli
