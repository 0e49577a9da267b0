// What groundpipe-pass was asked to do.
#pragma once

#include "cli/run/send_setup.hpp"
#include "cli/tool.hpp"

namespace groundpipe::cli {

struct PassArguments {
    std::string plan;
    std::string aos;
    std::string los;
    std::string dir;
    std::string files;
    std::string frame;
    bool hazardous_ok = false;
    std::vector<std::string> allowed;
    /// For tc-send.
    std::vector<std::string> send_words;
};

/// The arguments, checked, with tc-send's options read as tc-send will read them.
struct PassRequest {
    PassArguments given;
    /// The script's defaults, and then the user's.
    std::vector<std::string> send_words;
    SendArguments send;
    /// Those of them that are about the downlink's layers, for tlm-decode.
    std::vector<std::string> downlink_words;
    /// Empty if none was named.
    std::string mission;
    std::string port;
    std::string journal;
    std::optional<std::string> key_file;
    Millis aos = 0;
    Millis los = 0;
    /// As tc-send will have them.
    Settings send_settings;

    /// Whether the port is a device, and that is not there now.
    [[nodiscard]] bool lacks_device() const;
    /// For the mission of this name, or the default if it is empty.
    [[nodiscard]] std::unique_ptr<SendSetup> setup_for(const std::string& mission_name) const;
};

/// Those that say how plans are built and sent, as against which plan and when.
void declare_pass_options(Tool& tool, PassArguments& arguments);

/// Throws UsageError. Gives nothing if tc-send's options were refused, which has then been reported.
[[nodiscard]] std::optional<PassRequest> read_request(const PassArguments& arguments, const Settings& settings);

}  // namespace groundpipe::cli
