#include "cli/run/files.hpp"
#include "cli/tool.hpp"

int main(int argc, char** argv) {
    using namespace groundpipe;
    cli::Tool tool("tlm-files",
                   R"(Rebuild downlinked files from tlm-decode's records, across passes and stations.

Usage: tlm-files [OPTIONS] --dir DIR [RECORDS...])",
                   R"(  tlm-decode downlink.kiss | tlm-files --dir files
  tlm-files --dir files --request < /dev/null | tc-build --mission cts1-flight --guard)");
    cli::FilesArguments arguments;
    tool.operands(arguments.files);
    tool.settings({cli::Setting::mission, cli::Setting::state_dir});
    tool.text("--dir", "DIR", arguments.dir, "The folder for whole and partial files");
    tool.text("--name", "PATH", arguments.name,
              "The file's path on the satellite, where the records do not give it");
    tool.flag("--request", arguments.request, "Print the plan that fetches what is missing");
    tool.flag("--blob", arguments.blob, "The same, through the download blob instead of the built-in command");
    return tool.run(argc, argv, [&](const cli::Settings&) { return cli::run_files(arguments); });
}
