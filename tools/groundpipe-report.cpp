#include "cli/run/report.hpp"
#include "cli/sky.hpp"
#include "cli/tool.hpp"

int main(int argc, char** argv) {
    using namespace groundpipe;
    using cli::Setting;
    cli::Tool tool("groundpipe-report",
                   R"(Write the page that tells what happened in a pass.

Usage: groundpipe-report [OPTIONS] PASS_DIR)",
                   R"(  groundpipe-report pass-0312 > report.html
  groundpipe-report --plot eps_battery_voltage_mV:14000:16800 ~/ops/passes/20300101T031200Z > report.html)");
    std::vector<std::string> dirs;
    tool.operands(dirs);
    tool.settings({Setting::plot, Setting::mission, Setting::dict});
    tool.settings(cli::sky_settings);
    return tool.run(argc, argv, [&](const cli::Settings& settings) { return cli::run_report(dirs, settings); });
}
