#include "cli/run/check.hpp"
#include "cli/tool.hpp"

int main(int argc, char** argv) {
    using namespace groundpipe;
    using cli::Setting;
    cli::Tool tool("tc-check",
                   R"(Check built commands, each alone and together as a plan.

Usage: tc-check [OPTIONS] [FILE...])",
                   R"(  tc-build --key-file KEY hello_world | tc-check --key-file KEY
  tc-check --mission cts1-flight --format text pass.built)");
    cli::CheckArguments arguments;
    tool.operands(arguments.files);
    tool.settings({Setting::mission, Setting::dict, Setting::key_file, Setting::state_dir});
    tool.choice<bool>("--format", arguments.text, {{"json", false}, {"text", true}},
                      "A JSON line a command, or a table to read over");
    tool.time("--at", arguments.at, "When the plan will be sent (now)");
    tool.list("--allow", "NAME,...", "Consent to the hazards of these commands alone",
              [&](const std::string& name) { arguments.allowed.push_back(name); });
    tool.flag("--strict", arguments.strict, "Fail on warnings too");
    return tool.run(argc, argv, [&](const cli::Settings& settings) { return cli::run_check(arguments, settings); });
}
