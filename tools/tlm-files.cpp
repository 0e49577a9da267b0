#include "base/file.hpp"
#include "cli/run/files.hpp"
#include "cli/tool.hpp"
#include "pass/send/journal.hpp"

namespace {

// --blob is a flag that a file of records may follow, so its optional value is made an option of its own.
void spell_out_blob_version(std::vector<std::string>& words) {
    for (std::size_t index = 1; index < words.size() && words[index] != "--"; ++index) {
        std::string& word = words[index];
        const std::string next = index + 1 < words.size() ? words[index + 1] : "";
        const bool version_follows = (next == "v2" || next == "v3") && !groundpipe::path_exists(next);
        if (word.starts_with("--blob=v") || (word == "--blob" && version_follows)) {
            word.insert(std::string_view("--blob").size(), "-version");
        }
    }
}

// A user who has no state folder has no journal either.
std::string usual_journal(const groundpipe::cli::Settings& settings) {
    try {
        return groundpipe::pass::default_journal(settings.state_dir());
    } catch (const groundpipe::UsageError&) {
        return "";
    }
}

}  // namespace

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
    tool.choice<unsigned>("--blob-version", arguments.blob_version, {{"v2", 2}, {"v3", 3}},
                          "The same, through that blob; --blob=v3 is short for it, and a bare --blob is v2");
    tool.duration("--wait-lock", arguments.wait_lock,
                  "Give up if another tlm-files holds the folder for this long");
    tool.text("--journal", "FILE", arguments.journal, "Shows what this station asked for (in the state folder)");
    std::vector<std::string> words(argv, argv + argc);
    spell_out_blob_version(words);
    std::vector<char*> pointers;
    pointers.reserve(words.size());
    for (std::string& word : words) {
        pointers.push_back(word.data());
    }
    return tool.run(argc, pointers.data(), [&](const cli::Settings& settings) {
        if (arguments.journal.empty()) {
            arguments.journal = usual_journal(settings);
        } else if (!path_exists(arguments.journal)) {
            throw UsageError("there is no journal {}", arguments.journal);
        }
        return cli::run_files(arguments);
    });
}
