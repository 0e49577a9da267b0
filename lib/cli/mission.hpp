// From the settings to a mission, its definitions, and its port.
#pragma once

#include "cli/definitions.hpp"
#include "link/port.hpp"
#include "missions/satellite.hpp"

namespace groundpipe::cli {

/// The one that is named, or the default. Throws UsageError.
/// `target` picks among a project's interfaces.
[[nodiscard]] missions::Mission load_mission(const Settings& settings, const std::string& target = "");
/// The same, for a tool that has no use for the link.
[[nodiscard]] missions::Mission load_mission_without_link(const Settings& settings);

enum class Needs { commands, telemetry, both };

/// The mission's, and then each --dict. Of what is compiled in, only what is needed is read.
void load_definitions(const missions::Mission& mission, const Settings& settings, Needs needs,
                      dictionary::Dictionary& dictionary);

/// `settings` must outlive it.
[[nodiscard]] framing::Context layer_context(const Settings& settings);

inline const std::vector<Setting> port_settings{Setting::port, Setting::baud, Setting::parity, Setting::stop_bits,
                                                Setting::flow_control};

/// Throws UsageError.
[[nodiscard]] link::PortOptions port_options(Settings settings, const missions::Mission& mission);

}  // namespace groundpipe::cli
