#include "missions/project.hpp"

#include "base/file.hpp"
#include "dictionary/plugin.hpp"
#include "missions/interfaces.hpp"

namespace groundpipe::missions {
namespace {

using Interfaces = std::vector<Interface>;

std::vector<std::string_view> names_of(const Interfaces& interfaces) {
    std::vector<std::string_view> names(interfaces.size());
    std::ranges::transform(interfaces, names.begin(),
                           [](const Interface& each) { return std::string_view(each.name); });
    return names;
}

framing::Layering layering_of(const Interface& interface) {
    framing::Layering layering;
    if (interface.protocols.empty()) {
        return layering;
    }
    layering.add("cosmos");
    framing::Options& options = layering.options["cosmos"];
    options.add("protocol", "SETUP NAME " + interface.name, interface.origin);
    options.add("protocol", "SETUP TARGETS " + join(interface.targets(), " "), interface.origin);
    for (const Given& line : interface.setup) {
        options.add("protocol", "SETUP " + line.text, line.origin);
    }
    for (const Given& protocol : interface.protocols) {
        options.add("protocol", protocol.text, protocol.origin);
    }
    return layering;
}

void use(const Interface& interface, Mission& mission) {
    const framing::Layering layering = layering_of(interface);
    mission.uplink = {.layering = layering, .is_known = true, .targets = interface.command_targets};
    mission.downlink = {.layering = layering, .is_known = true, .targets = interface.telemetry_targets};
    if (!interface.can_write || interface.command_targets.empty()) {
        mission.uplink.refusal =
            fmt::format("{}: the interface {} carries no commands", interface.origin, interface.name);
    }
    mission.port = interface.port;
    mission.port.suggestion =
        interface.port.suggestion.empty()
            ? fmt::format("the project has {} at {}", interface.name, interface.origin)
            : fmt::format("the project's {} would be --port {}", interface.name, interface.port.suggestion);
}

// Taking it off a line that lacks it then fails, and no check is lost by going on without it.
bool only_cuts(const Interface& interface) {
    if (interface.protocols.size() != 1) {
        return false;
    }
    const std::string line = uppered(interface.protocols[0].text);
    return std::ranges::any_of(std::array{"LENGTH", "SLIP", "COBS", "TERMINATED"},
                               [&](const char* name) { return contains(line, name); });
}

void refuse_both(Mission& mission, const std::string& cause) {
    mission.uplink.refusal = cause;
    mission.downlink.refusal = cause;
}

void choose_by_target(Interfaces interfaces, const std::string& target, Mission& mission) {
    std::erase_if(interfaces, [&](const Interface& each) { return !each.carries(target); });
    if (interfaces.empty()) {
        mission.uplink.refusal =
            fmt::format("no interface of {} has the target {}; give the layers with --as", mission.name, target);
    } else if (interfaces.size() > 1) {
        refuse_both(mission, fmt::format("{} is on the interfaces {}; pick one with --interface", target,
                                         join(names_of(interfaces), ", ")));
    } else {
        use(interfaces[0], mission);
        mission.interface = interfaces[0].name;
        mission.downlink.layering.may_be_absent = only_cuts(interfaces[0]);
    }
}

void choose(Interfaces interfaces, const ProjectChoice& choice, Mission& mission) {
    if (choice.interface && !interfaces.empty()) {
        const Interface& named = interfaces[at_place(
            *choice.interface, [&] { return index_of(choice.interface->text, names_of(interfaces)); })];
        use(named, mission);
        mission.interface = interfaces.size() > 1 ? named.name : "";
        return;
    }
    if (choice.interface) {
        throw UsageError("{}: {} has no interfaces", choice.interface->origin, mission.name);
    }
    // One is COSMOS's link to itself, and the others carry nothing.
    std::erase_if(interfaces,
                  [](const Interface& each) { return each.kind == "cmd_tlm_server" || each.targets().empty(); });
    if (interfaces.empty()) {
        mission.uplink.refusal =
            fmt::format("{} has no interface with a target; give the layers with --as, or --as none", mission.name);
    } else if (interfaces.size() == 1 && (choice.target.empty() || interfaces[0].carries(choice.target))) {
        use(interfaces[0], mission);
    } else if (!choice.target.empty()) {
        choose_by_target(std::move(interfaces), choice.target, mission);
    } else {
        refuse_both(mission,
                    fmt::format("{} has the interfaces {}; pick one with --interface or GROUNDPIPE_INTERFACE",
                                mission.name, join(names_of(interfaces), ", ")));
    }
}

std::string config_in(const std::string& folder) {
    for (const char* inner : {"/config", "/cosmos/config", ""}) {
        if (path_exists(folder + inner + "/targets")) {
            return folder + inner;
        }
    }
    return "";
}

}  // namespace

Mission read_project(const std::string& folder, const ProjectChoice& choice, const std::string& origin) {
    Mission mission{.name = folder, .is_project = true};
    dictionary::Ruby ruby(choice.ruby_timeout);
    Interfaces interfaces;
    if (dictionary::is_plugin(folder)) {
        dictionary::Installation installation = dictionary::read_plugin(folder, choice.variables, ruby);
        mission.locations = std::move(installation.targets);
        if (mission.locations.empty()) {
            throw UsageError("{} has no TARGET; if a VARIABLE turns them on, give --var NAME=VALUE",
                             installation.settings.path);
        }
        interfaces = read_plugin_interfaces(installation.settings);
    } else if (const std::string config = config_in(folder); !config.empty()) {
        mission.locations = dictionary::find_definitions(config + "/targets");
        if (choice.needs_link && path_exists(config + "/tools/cmd_tlm_server/cmd_tlm_server.txt")) {
            try {
                interfaces = read_server_interfaces(config, mission.locations, ruby);
            } catch (const UsageError& fault) {
                // The definitions still serve, with layers that the user gives.
                refuse_both(mission, fault.what());
                return mission;
            }
        }
    } else {
        throw UsageError(
            "{}: {} is a folder with no plugin.txt and no config/targets; name a project's root, or a mission file",
            origin, folder);
    }
    if (choice.needs_link) {
        choose(std::move(interfaces), choice, mission);
    }
    return mission;
}

}  // namespace groundpipe::missions
