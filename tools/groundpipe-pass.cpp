#include "cli/run/pass/pass.hpp"
#include "cli/tool.hpp"

int main(int argc, char** argv) {
    using namespace groundpipe;
    cli::Tool tool(
        "groundpipe-pass",
        R"(Fly one unattended pass, from plan to summary.

Usage: groundpipe-pass --plan FILE --aos TIME --los TIME --dir DIR [OPTIONS] [-- TC-SEND OPTIONS])",
        R"(  groundpipe-pass --plan pass.plan --aos 2030-01-01T03:12:00Z --los 2030-01-01T03:22:00Z --dir pass-0312)");
    cli::PassArguments arguments;
    tool.text("--plan", "FILE", arguments.plan, "The plan, as text or CSV");
    tool.text("--aos", "TIME", arguments.aos, "Acquisition of signal");
    tool.text("--los", "TIME", arguments.los, "Loss of signal");
    tool.text("--dir", "DIR", arguments.dir,
              "Keeps everything of this plan; running again with it resumes the plan");
    cli::declare_pass_options(tool, arguments);
    return tool.run(argc, argv, [&](const cli::Settings& settings) { return cli::run_pass(arguments, settings); });
}
