#include "cli/run/journal.hpp"
#include "cli/tool.hpp"

int main(int argc, char** argv) {
    using namespace groundpipe;
    cli::Tool tool("tc-log",
                   R"(Show what became of each command that tc-send sent.

Usage: tc-log [OPTIONS]
       tc-log [OPTIONS] --update [RECORDS...])",
                   R"(  tc-log --format text --status unconfirmed,failed
  tlm-decode other-station.csv | tc-log --update)");
    cli::JournalArguments arguments;
    tool.operands(arguments.files);
    tool.settings({cli::Setting::state_dir, cli::Setting::mission});
    tool.text("--journal", "FILE", arguments.journal, "The journal (in the state folder)");
    tool.choice<bool>("--format", arguments.text, {{"json", false}, {"text", true}},
                      "A JSON line a command, or a line to read");
    tool.flag("--update", arguments.update, "First close commands from tlm-decode's records");
    using Source = pass::Updater::Source;
    tool.choice<Source>("--source", arguments.source, {{"real", Source::real}, {"simulated", Source::simulated}},
                        "Whether the records are the satellite's or sat-sim's, where both had the command");
    tool.time("--since", arguments.since, "Only commands last sent at or after this time");
    tool.list("--status", "S[,S...]", "Only these: sent, scheduled, received, ok, failed, unconfirmed",
              [&](const std::string& name) {
                  arguments.statuses.push_back(static_cast<pass::Status>(index_of(name, pass::status_names)));
              });
    return tool.run(argc, argv,
                    [&](const cli::Settings& settings) { return cli::run_journal(arguments, settings); });
}
