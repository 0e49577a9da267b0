#include "cli/run/simulate.hpp"
#include "cli/tool.hpp"

int main(int argc, char** argv) {
    using namespace groundpipe;
    using cli::Setting;
    cli::Tool tool("sat-sim",
                   R"(A stand-in for a satellite, on a pseudo-terminal.

Usage: sat-sim [OPTIONS] -- COMMAND...     runs COMMAND with GROUNDPIPE_PORT set
       sat-sim [OPTIONS] --link PATH       serves until stopped)",
                   R"(  sat-sim -- sh -c 'tc-build --no-sign hello_world | tc-send --listen 1s | tlm-decode'
  sat-sim --mission cts1-flight --files aboard --loss 0.2 --seed 7 --link satellite)");
    cli::SimulateArguments arguments;
    tool.operands(arguments.command);
    tool.settings({Setting::mission, Setting::key_file, Setting::dict, Setting::state_dir});
    tool.text("--link", "PATH", arguments.link_path, "Make PATH a link to the pseudo-terminal");
    tool.text("--files", "DIR", arguments.computer.files, "The satellite's file system (in memory)");
    tool.text("--trace", "FILE", arguments.trace, "Append a JSON line for each command that runs");
    tool.probability("--loss", arguments.link.loss, "The share of frames lost, each way (0)");
    tool.probability("--duplicate", arguments.link.duplication, "The share of frames that arrive twice (0)");
    tool.number<std::uint64_t>("--seed", arguments.link.seed, 0, UINT64_MAX, "Decides which frames those are (1)");
    tool.duration("--latency", arguments.link.latency, "The delay each way (0)");
    tool.duration("--jitter", arguments.link.jitter, "A further random delay of up to this much (0)");
    tool.duration("--poll", arguments.computer.poll, "How often the computer reads its input (400ms)");
    tool.duration("--beacon", arguments.beacon_interval,
                  "Between beacons; 0 for none (20s under cts1-flight, 1s for a mission with counters, else 0)");
    tool.duration("--reboot-after", arguments.reboot_after, "Reboot once, this long after the start");
    tool.flag("--no-logs", arguments.computer.radio_logs, "Boot with radio logs off, as the real one does", false);
    tool.list("--fail", "NAME[,NAME...]", "These commands fail",
              [&](const std::string& name) { arguments.computer.failing.insert(name); });
    return tool.run(argc, argv,
                    [&](const cli::Settings& settings) { return cli::run_simulation(arguments, settings); });
}
