#include "cli/run/send_setup.hpp"

#include "capture/layered.hpp"
#include "cli/layer_flags.hpp"
#include "cli/log.hpp"
#include "cli/run/send_options.hpp"
#include "cli/streams.hpp"
#include "pass/conditions/conditions.hpp"

namespace groundpipe::cli {
namespace {

void override_rule(const SendArguments& arguments, missions::ConfirmRule& rule) {
    if (arguments.expect) {
        rule.ok = {*arguments.expect, "--expect"};
    }
    if (arguments.fail_on) {
        rule.failed = {*arguments.fail_on, "--fail-on"};
    }
}

missions::Mission mission_with_flags(const SendArguments& arguments, const Settings& settings) {
    missions::Mission mission = load_mission(settings, arguments.target.value_or(""));
    if (arguments.layers) {
        mission.uplink = arguments.layers->over(mission.uplink);
        mission.downlink = arguments.layers->over(mission.downlink);
        arguments.layers->check_use({&mission.uplink.layering, &mission.downlink.layering});
    }
    mission.downlink.check();
    if (arguments.target) {
        mission.target = {*arguments.target, "--target"};
    }
    // Conditions take the place of a mission's code.
    if (mission.code && (arguments.expect || arguments.fail_on)) {
        mission.code.reset();
        mission.built_in_commands.clear();
        mission.built_in_telemetry.clear();
        mission.confirm.probe.reset();
        mission.name = missions::is_built_in(mission.name) ? "" : mission.name;
    }
    override_rule(arguments, mission.confirm.usual);
    for (auto& [name, rule] : mission.confirm.commands) {
        override_rule(arguments, rule);
    }
    return mission;
}

}  // namespace

SendSetup::SendSetup(const SendArguments& arguments, Settings settings)
    : settings_(std::move(settings)),
      raw_(arguments.raw),
      dictionary_(ruby_timeout()),
      satellite_(mission_with_flags(arguments, settings_), dictionary_, layer_context(settings_)),
      has_definitions_(!mission().code || !mission().definitions.empty() || settings_.is_from_flag(Setting::dict)),
      options_(arguments.sender) {
    check_send_options(arguments);
    if (has_definitions_) {
        load_definitions(mission(), settings_, Needs::both, dictionary_);
    }
    options_.run = new_run_id();
    options_.mission = mission().code ? mission_names[static_cast<std::size_t>(*mission().code)] : mission().name;
    options_.mission += mission().interface.empty() ? "" : "#" + mission().interface;
    options_.mission_assumed = settings_.find(Setting::mission) == nullptr;
    options_.needs_guard = mission().code == Mission::cts1_flight;
    options_.failure_needs_release = true;
    options_.gap = options_.gap ? options_.gap : mission().gap;
    options_.timeout = arguments.timeout.value_or(mission().confirm.timeout.value_or(options_.timeout));
    if (arguments.until) {
        options_.until = clamp_time(*arguments.until);
    }
    options_.open_downlink = [this](const capture::Listener& listener) {
        return open_downlink(mission().downlink, options_.downlink, layer_context(settings_), satellite_.packets(),
                             listener, true);
    };
    // Whatever is wrong with them is found before the port is opened.
    try {
        const capture::Listener nobody;
        static_cast<void>(options_.make_reader(nobody));
    } catch (const UsageError&) {
        if (options_.await || !mission().is_project) {
            throw;
        }
        // A protocol that only reads is not needed for sending.
        options_.open_downlink = [](const capture::Listener& listener) {
            return capture::make_layered_reader(capture::Format::raw, {}, {}, listener);
        };
    }
    if (!mission().code) {
        static_cast<void>(satellite_.rulebook());
        warn_of_failures(dictionary_);
        options_.confirm = [this](const pass::SendOptions& options, const pass::Logbook& logbook,
                                  const pass::RoundTrip& round_trip) {
            return pass::confirm_by_conditions(satellite_, options, logbook, round_trip);
        };
    }
}

std::shared_ptr<pass::MessageFormat> SendSetup::format() {
    if (!has_definitions_ && !mission().uplink.is_known) {
        return pass::default_message_format();
    }
    return pass::make_packed_format(satellite_, options_.await, warn);
}

void SendSetup::read_messages(const File& input, const std::function<void(pass::Message)>& handler) {
    pass::MessageReader reader(input.name(), raw_, handler, format());
    pump(input, [&](std::string_view bytes) { reader.feed(bytes); }, [] {});
    reader.finish();
}

std::vector<pass::Message> SendSetup::messages_in(const std::string& path) {
    std::vector<pass::Message> messages;
    read_messages(File::open_input(path), [&](pass::Message message) { messages.push_back(std::move(message)); });
    return messages;
}

pass::Message SendSetup::probe_in(const std::string& path) {
    std::vector<pass::Message> messages = messages_in(path);
    if (messages.size() != 1) {
        throw InputError("{}: a probe is one message, and this holds {}", path, messages.size());
    }
    return std::move(messages[0]);
}

std::function<bool(ByteView)> SendSetup::kiss_test(DownlinkOutput output) {
    if (output == DownlinkOutput::raw) {
        return {};
    }
    return
        [this, output](ByteView datagram) { return output == DownlinkOutput::kiss || is_whole_packet(datagram); };
}

bool SendSetup::is_whole_packet(ByteView datagram) {
    if (mission().downlink.is_known) {
        return capture::datagrams_are_frames(mission().downlink.layering);
    }
    if (mission().code && cts1::has_downlink_header(datagram)) {
        return true;
    }
    return has_definitions_ && satellite_.packets().find(datagram, true).match.convincing();
}

}  // namespace groundpipe::cli
