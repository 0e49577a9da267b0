#include "cli/run/pass/pass.hpp"
#include "cli/tool.hpp"

int main(int argc, char** argv) {
    using namespace groundpipe;
    using cli::Setting;
    cli::Tool tool(
        "groundpipe-pass",
        R"(Fly one unattended pass, from plan to summary.

Usage: groundpipe-pass --plan FILE --aos TIME --los TIME --dir DIR [OPTIONS] [-- TC-SEND OPTIONS])",
        R"(  groundpipe-pass --plan pass.plan --aos 2030-01-01T03:12:00Z --los 2030-01-01T03:22:00Z --dir pass-0312)");
    cli::PassArguments arguments;
    tool.operands(arguments.send_words);
    tool.settings({Setting::mission, Setting::port, Setting::key_file, Setting::dict, Setting::callsign});
    tool.text("--plan", "FILE", arguments.plan, "The plan, as text or CSV");
    tool.text("--aos", "TIME", arguments.aos, "Acquisition of signal");
    tool.text("--los", "TIME", arguments.los, "Loss of signal");
    tool.text("--dir", "DIR", arguments.dir,
              "Keeps everything of this plan; running again with it resumes the plan");
    tool.text("--files", "DIR", arguments.files, "Where downlinked files are rebuilt (DIR/files)");
    tool.text("--frame", "OPTIONS", arguments.frame,
              "For tc-frame, as one word (the mission's layers); 'bare' for no framing");
    tool.list("--allow", "NAME[,NAME...]", "Consent to the hazards of these commands alone",
              [&](const std::string& name) { arguments.allowed.push_back(name); });
    tool.flag("--hazardous-ok", arguments.hazardous_ok, "Consent to every hazard");
    return tool.run(argc, argv, [&](const cli::Settings& settings) { return cli::run_pass(arguments, settings); });
}
