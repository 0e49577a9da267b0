#include "cli/run/send_options.hpp"

#include <unistd.h>

#include "cli/input_formats.hpp"
#include "cli/layer_flags.hpp"
#include "cli/mission.hpp"
#include "pass/send/journal.hpp"

namespace groundpipe::cli {
namespace {

// Whoever gives two means both, and the last alone could confirm what the first denies.
void declare_condition(Tool& tool, const std::string& flag, std::optional<std::string>& target,
                       const std::string& help) {
    tool.option(flag, "CONDITION", help, [&target](const std::string& text) {
        if (target) {
            throw UsageError("it takes one condition, and was given twice");
        }
        target = text;
    });
}

}  // namespace

void declare_send_options(Tool& tool, SendArguments& arguments) {
    using pass::StopOn;
    pass::SendOptions& sender = arguments.sender;
    tool.operands(arguments.files);
    tool.settings(port_settings);
    tool.settings({Setting::mission, Setting::dict, Setting::state_dir});
    tool.choice<bool>("--input", arguments.raw, {{"lines", false}, {"raw", true}},
                      "A message a line (default), or bytes");
    tool.choice<DownlinkOutput>(
        "--output", arguments.output,
        {{"auto", DownlinkOutput::automatic}, {"raw", DownlinkOutput::raw}, {"kiss", DownlinkOutput::kiss}},
        "Which datagrams are written as KISS frames: whole packets (default), none, or all");
    tool.duration("--gap", sender.gap, "Between frames; replaces the default pacing");
    tool.duration("--listen", sender.listen, "Go on receiving for this long after the last message");
    tool.number("--repeat", sender.repeat, 1U, 1000U, "Send each message this many times, if it cannot run twice");
    tool.number("--scheduled-copies", sender.scheduled_copies, 1U, 1000U,
                "The same for scheduled commands, until the satellite shows receipt (1)");
    tool.duration("--max-late", sender.max_late, "Do not send a command whose time has passed by more than this");
    tool.time("--at", arguments.at, "Send nothing before this time");
    tool.time("--until", arguments.until, "Send nothing after this time");
    tool.flag("--reconnect", sender.reconnect, "Outlast a lost port and a silent satellite");
    tool.text("--probe", "FILE", arguments.probe, "A harmless command that asks whether the link answers");
    tool.duration("--wait-lock", arguments.wait_lock, "Wait this long for another sender to release the port");
    tool.number("--ready-fd", arguments.ready_fd, 3, 1023,
                "Write a line to this descriptor once a message could go");
    tool.flag("--dry-run", arguments.dry_run, "Print what would be sent, and change neither port nor journal");
    tool.flag("--list-ports", arguments.list_ports, "List this machine's serial ports");
    tool.text("--journal", "FILE", arguments.journal, "Where each attempt is recorded (in the state folder)");
    tool.text("--plan-id", "NAME", sender.plan, "The plan's name in the journal (a hash of its messages)");
    tool.flag("--resume", sender.resume, "Skip what the journal shows to be done");
    tool.flag("--release", sender.release, "With --resume, go on past the plan's failed commands");
    tool.flag("--assume-guard", sender.assume_guard,
              "Take it that the satellite drops a repeated tssent (cts1-flight)");
    tool.group("Closed loop");
    tool.flag("--await", sender.await, "Wait for each response, and retry where that is safe");
    tool.duration("--timeout", arguments.timeout, "How long to wait for a response (the mission's, or 3s)");
    declare_condition(tool, "--expect", arguments.expect,
                      "What confirms each command: 'TARGET PACKET [ITEM rises | ITEM == VALUE]'");
    declare_condition(tool, "--fail-on", arguments.fail_on, "What shows that a command has failed");
    tool.text("--target", "NAME", arguments.target, "This target's definitions describe each packet");
    tool.number("--retries", sender.retries, 0U, 1000U, "Further attempts after the first (4)");
    tool.number("--window", sender.window, 1U, 256U,
                "Commands in flight at once; only 1 (default) keeps the order");
    tool.choice<StopOn>(
        "--stop-on", sender.stop_on,
        {{"failed", StopOn::failed}, {"unconfirmed", StopOn::unconfirmed}, {"never", StopOn::never}},
        "What ends the run early (failed)");
    tool.choice<capture::Format>("--downlink", sender.downlink, input_formats(),
                                 "The format of the responses (auto)");
    arguments.layers = std::make_shared<LayerFlags>();
    arguments.layers->declare(tool, "The layers that the input and the responses are in, if not the mission's",
                              {"clear", "type"});
}

void check_send_options(const SendArguments& arguments) {
    constexpr std::size_t longest_plan_id = 200;
    const pass::SendOptions& options = arguments.sender;
    if (arguments.at && arguments.until && *arguments.until <= *arguments.at) {
        throw UsageError("--until must be later than --at");
    }
    if (options.release && !options.resume) {
        throw UsageError("--release goes with --resume; without it, the whole plan would be sent again");
    }
    if (arguments.probe && !options.await) {
        throw UsageError("--probe needs --await");
    }
    if (options.plan.size() > longest_plan_id || !is_utf8(options.plan)) {
        throw UsageError("--plan-id takes at most {} bytes of UTF-8", longest_plan_id);
    }
    if ((arguments.expect || arguments.fail_on) && !options.await) {
        throw UsageError("--expect and --fail-on need --await");
    }
}

std::string new_run_id() { return fmt::format("{:x}.{:x}", wall_clock(), ::getpid()); }

std::string journal_path(const SendArguments& arguments, const Settings& settings) {
    return arguments.journal ? *arguments.journal : pass::default_journal(settings.state_dir());
}

}  // namespace groundpipe::cli
