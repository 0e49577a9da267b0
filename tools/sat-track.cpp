#include "cli/devices.hpp"
#include "cli/run/track.hpp"
#include "cli/sky.hpp"

int main(int argc, char** argv) {
    using namespace groundpipe;
    cli::Tool tool("sat-track",
                   R"(Give a satellite's pointing and Doppler shift, or steer a rotator and tune a radio by them.

Usage: sat-track [OPTIONS] [--at TIME | --from TIME --to TIME]
       sat-track [OPTIONS] --rotator tcp://HOST:PORT --radio tcp://HOST:PORT)",
                   R"(  sat-track --elements sat.tle --station 50.8688,-114.291,1279 --at now
  sat-track --from now --to +10m --step 30s --downlink-hz 436150000 --format text
  sat-track --rotator tcp://127.0.0.1:4533 --radio tcp://127.0.0.1:4532 --downlink-hz 436150000)");
    cli::TrackArguments arguments;
    tool.settings(cli::sky_settings);
    tool.settings(cli::device_settings);
    tool.settings({cli::Setting::mission});
    tool.time("--at", arguments.at, "One moment (now)");
    tool.time("--from", arguments.from, "The first of several (now)");
    tool.time("--to", arguments.to, "The last of them");
    tool.duration("--step", arguments.step, "The time between them (1s)");
    tool.choice("--format", arguments.format, cli::row_formats, "A JSON line a moment, a table to read, or CSV");
    return tool.run(argc, argv, [&](const cli::Settings& settings) { return cli::run_track(arguments, settings); });
}
