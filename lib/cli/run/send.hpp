// tc-send.
#pragma once

#include "cli/settings.hpp"
#include "pass/send/sender.hpp"

namespace groundpipe::cli {

class LayerFlags;

enum class DownlinkOutput { automatic, raw, kiss };

struct SendArguments {
    std::vector<std::string> files;
    bool raw = false;
    bool dry_run = false;
    bool list_ports = false;
    Millis wait_lock = 0;
    std::optional<std::uint64_t> at;
    std::optional<std::uint64_t> until;
    std::optional<std::string> journal;
    pass::SendOptions sender;
    DownlinkOutput output = DownlinkOutput::automatic;
    std::optional<std::string> probe;
    std::optional<int> ready_fd;
    /// If set, it beats the mission's, which beats that of `sender`.
    std::optional<Millis> timeout;
    std::optional<std::string> expect;
    std::optional<std::string> fail_on;
    std::optional<std::string> target;
    std::shared_ptr<LayerFlags> layers;
};

Exit run_send(SendArguments arguments, const Settings& settings);

}  // namespace groundpipe::cli
