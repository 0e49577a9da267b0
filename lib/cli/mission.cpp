#include "cli/mission.hpp"

#include "cli/keys.hpp"
#include "cli/log.hpp"
#include "pass/plan/counters.hpp"

namespace groundpipe::cli {

missions::Mission load_mission(const Settings& settings) {
    const Settings::Value* value = settings.find(Setting::mission);
    return value != nullptr ? missions::find_mission(value->texts.back(), value->origin)
                            : missions::built_in(Mission::cts1);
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
    for (const std::string& path : mission.definitions) {
        dictionary.add_path(path);
    }
    add_user_definitions(settings, dictionary);
}

framing::Context layer_context(const Settings& settings) {
    return {.warn = warn, .read_key = read_hex_key, .next_tel_id = [&settings] {
                return pass::next_tel_id(settings.state_dir());
            }};
}

link::PortOptions port_options(const Settings& settings) {
    return {.address = settings.port(),
            .baud = settings.baud(),
            .parity = static_cast<link::Parity>(settings.choice(Setting::parity)),
            .stop_bits = static_cast<int>(settings.choice(Setting::stop_bits)) + 1,
            .rts_cts = settings.choice(Setting::flow_control) == 1};
}

}  // namespace groundpipe::cli
