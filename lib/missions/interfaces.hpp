// The INTERFACE blocks of a plugin.txt or a cmd_tlm_server.txt. The readers throw UsageError.
#pragma once

#include "missions/mission.hpp"

namespace groundpipe::missions {

inline constexpr std::size_t max_interfaces = 1000;

struct Interface {
    std::string name;
    std::string origin;
    /// tcpip_client, udp and so on for COSMOS's own; otherwise "".
    std::string kind;
    /// Its file, and then its arguments.
    std::vector<std::string> words;
    /// As the layer cosmos takes them.
    std::vector<Given> protocols;
    /// The OPTION, ENV and SECRET lines, for its classes.
    std::vector<Given> setup;
    bool can_write = true;
    std::vector<std::string> command_targets;
    std::vector<std::string> telemetry_targets;
    PortAdvice port;

    [[nodiscard]] std::vector<std::string> targets() const;
    [[nodiscard]] bool carries(std::string_view target) const;
};

[[nodiscard]] std::vector<Interface> read_plugin_interfaces(const dictionary::Source& settings);

/// `config` is the folder of that name in a COSMOS 4 project.
[[nodiscard]] std::vector<Interface> read_server_interfaces(const std::string& config,
                                                            const std::vector<dictionary::Location>& targets,
                                                            dictionary::Ruby& ruby);

}  // namespace groundpipe::missions
