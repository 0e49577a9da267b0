#include "cli/run/send.hpp"
#include "cli/tool.hpp"

int main(int argc, char** argv) {
    using namespace groundpipe;
    using cli::Setting;
    using pass::StopOn;
    cli::Tool tool("tc-send",
                   R"(Send messages to a port. Whatever the port receives goes to standard output.

Usage: tc-send [OPTIONS] [FILE])",
                   R"(  tc-build hello_world | tc-frame | tc-send --port /dev/ttyUSB0 --listen 2s | tlm-decode
  tc-send --mission cts1-flight --await --until +10m pass.built > downlink.kiss
  tc-send --mission cts1-flight --await --resume pass.built >> downlink.kiss)");
    cli::SendArguments arguments;
    pass::SendOptions& sender = arguments.sender;
    tool.operands(arguments.files);
    tool.settings({Setting::port, Setting::baud, Setting::mission, Setting::state_dir});
    tool.choice<bool>("--input", arguments.raw, {{"lines", false}, {"raw", true}},
                      "A message a line (default), or bytes");
    tool.duration("--gap", sender.gap, "Between frames; replaces the default pacing");
    tool.duration("--listen", sender.listen, "Go on receiving for this long after the last message");
    tool.number("--repeat", sender.repeat, 1U, 1000U, "Send each message this many times, if it cannot run twice");
    tool.time("--at", arguments.at, "Send nothing before this time");
    tool.time("--until", arguments.until, "Send nothing after this time");
    tool.duration("--wait-lock", arguments.wait_lock, "Wait this long for another sender to release the port");
    tool.flag("--dry-run", arguments.dry_run, "Print what would be sent, and touch neither port nor journal");
    tool.flag("--list-ports", arguments.list_ports, "List this machine's serial ports");
    tool.text("--journal", "FILE", arguments.journal, "Where each attempt is recorded (in the state folder)");
    tool.flag("--resume", sender.resume, "Skip what the journal shows to be done");
    tool.flag("--assume-guard", sender.assume_guard,
              "Take it that the satellite drops a repeated tssent (cts1-flight)");
    tool.group("Closed loop");
    tool.flag("--await", sender.await, "Wait for each response, and retry where that is safe");
    tool.duration("--timeout", sender.timeout, "How long to wait for a response (3s)");
    tool.number("--retries", sender.retries, 0U, 1000U, "Further attempts after the first (4)");
    tool.number("--window", sender.window, 1U, 256U,
                "Commands in flight at once; only 1 (default) keeps the order");
    tool.choice<StopOn>(
        "--stop-on", sender.stop_on,
        {{"failed", StopOn::failed}, {"unconfirmed", StopOn::unconfirmed}, {"never", StopOn::never}},
        "What ends the run early (failed)");
    return tool.run(argc, argv, [&](const cli::Settings& settings) { return cli::run_send(arguments, settings); });
}
