#include "base/text.hpp"
#include "cli/run/build.hpp"
#include "cli/tool.hpp"

int main(int argc, char** argv) {
    using namespace groundpipe;
    using cli::Setting;
    cli::Tool tool("tc-build",
                   R"(Build telecommands, one a line.

Usage: tc-build [OPTIONS] NAME [ARG...]
       tc-build [OPTIONS] 'NAME(ARG,...)'
       tc-build [OPTIONS] --dict PATH TARGET COMMAND [NAME=VALUE...]
       tc-build [OPTIONS] [--plan FILE]        lines of [WHEN] COMMAND, or CSV)",
                   R"(  tc-build --key-file KEY hello_world
  tc-build --mission cts1-flight --guard --aos 2030-01-01T03:12:00Z --plan pass.plan
  tc-build --mission floripasat --callsign PY0EFS DOWNLOAD 'FLAGS=IMU|SYSTICK' COUNT=4
  tc-build --dict config/targets 'EPS HEATER with SETPOINT 20, DUTY 50')");
    cli::BuildArguments arguments;
    pass::ComposerOptions& composer = arguments.composer;
    tool.operands(arguments.words);
    tool.settings({Setting::mission, Setting::dict, Setting::key_file, Setting::callsign, Setting::state_dir});
    tool.text("--plan", "FILE", arguments.plan, "Build a plan (standard input, if no command is given)");
    tool.option("--tssent", "TIME|none", "The first command's tssent (the time now, never repeated)",
                [&](const std::string& value) {
                    composer.no_tssent = iequals(value, "none");
                    composer.first_tssent =
                        composer.no_tssent ? std::nullopt : std::optional(parse_time(value, wall_clock()));
                });
    tool.time("--tsexec", composer.tsexec, "When to run the commands that have no time of their own");
    tool.time("--aos", composer.aos, "Acquisition of signal, for AOS+DURATION in a plan");
    tool.text("--log-file", "NAME", composer.response_file, "The file aboard that receives the response");
    tool.flag("--no-sign", arguments.sign, "Build unsigned commands, without the warning", false);
    tool.flag("--checksum", composer.checksum, "Add the @sha256 checksum (cts1-flight)");
    tool.flag("--guard", arguments.guard, "Start with the command that makes retries safe (cts1-flight)");
    tool.text("--upload", "FILE", arguments.upload, "Build the commands that write FILE aboard (cts1-flight)");
    tool.text("--to", "PATH", arguments.to, "Where --upload writes");
    tool.list("--allow", "NAME,...", "Consent to the hazards of these commands alone",
              [&](const std::string& name) { arguments.allowed.push_back(name); });
    tool.flag("--hazardous-ok", composer.hazardous_ok, "Consent to every hazard");
    tool.flag("--no-range-check", composer.build.range_check, "Allow values outside a parameter's range", false);
    tool.flag("--list", arguments.list, "List the commands, of one target if it is named");
    tool.text("--describe", "NAME", arguments.describe, "Show a command's parameters, ranges, states and hazards");
    return tool.run(argc, argv, [&](const cli::Settings& settings) { return cli::run_build(arguments, settings); });
}
