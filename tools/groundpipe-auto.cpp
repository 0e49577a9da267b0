#include "cli/devices.hpp"
#include "cli/run/auto/auto.hpp"
#include "cli/sky.hpp"

int main(int argc, char** argv) {
    using namespace groundpipe;
    cli::Tool tool("groundpipe-auto",
                   R"(Fly the pass that is due, if one is. Run it from cron every five minutes.

Usage: groundpipe-auto --dir DIR [OPTIONS] [-- TC-SEND OPTIONS])",
                   R"(  */5 * * * * groundpipe-auto --dir ~/ops
  groundpipe-auto --dir ~/ops --status)");
    cli::AutoArguments arguments;
    tool.text("--dir", "DIR", arguments.pass.dir, "Holds every-pass.plan, queue/, done/, passes/ and files/");
    tool.duration("--lead", arguments.lead, "Take a pass that starts within this time (6m)");
    tool.flag("--status", arguments.status, "Only show the queue, and the next and last passes");
    tool.flag("--release", arguments.release, "Only let the queue go on past a failed command");
    tool.flag("--fetch-gaps", arguments.fetch_gaps, "After the queue, ask for what downlinked files lack");
    tool.choice<std::string>("--blob-version", arguments.blob_version, {{"v2", "v2"}, {"v3", "v3"}},
                             "Ask through that download blob");
    tool.settings(cli::sky_settings);
    tool.settings(cli::device_settings);
    tool.settings({cli::Setting::plot});
    cli::declare_pass_options(tool, arguments.pass);
    return tool.run(argc, argv, [&](const cli::Settings& settings) { return cli::run_auto(arguments, settings); });
}
