#include "cli/run/pass/downlink_steps.hpp"

#include <fcntl.h>

#include "cli/input_formats.hpp"
#include "pass/folder/workplace.hpp"

namespace groundpipe::cli {
namespace {

// After a stop signal, a step still gets this long.
constexpr Millis step_grace = 2000;

// What tc-send wrote is in the format that it was told to expect, unless it was datagrams.
std::string_view saved_format(const SendArguments& send) {
    const bool as_heard = send.output != DownlinkOutput::kiss && send.sender.downlink != capture::Format::raw;
    for (const auto& [name, format] : input_formats()) {
        if (as_heard && format == send.sender.downlink) {
            return name;
        }
    }
    return "auto";
}

}  // namespace

Outcome DownlinkSteps::run(std::vector<std::string> words, std::string_view output) {
    if (!log_.is_open()) {
        log_ = File::open(path("decode.log"), O_WRONLY | O_CREAT | O_APPEND);
    }
    const File out = pass::create_private(path(output));
    return run_tool({.words = std::move(words), .out = &out, .err = &log_, .grace = step_grace});
}

Outcome DownlinkSteps::decode(const std::string& mission) {
    log_ = pass::create_private(path("decode.log"));
    std::vector<std::string> words{"tlm-decode", "--stats", fmt::format("--input={}", saved_format(request_.send))};
    if (!mission.empty()) {
        words.push_back("--mission=" + mission);
    }
    if (request_.send.target) {
        words.push_back("--target=" + *request_.send.target);
    }
    words.insert(words.end(), request_.downlink_words.begin(), request_.downlink_words.end());
    words.emplace_back("--");
    const std::vector<std::string> downlinks = pass::downlinks_in(dir_, simulated_);
    words.insert(words.end(), downlinks.begin(), downlinks.end());
    return run(std::move(words), "records.jsonl");
}

Outcome DownlinkSteps::add_to_journal() {
    const char* source = simulated_ ? "--source=simulated" : "--source=real";
    return run({"tc-log", "--update", "--journal=" + request_.journal, fmt::format("--since={}", latest_time),
                source, "--", path("records.jsonl")},
               "commands.txt");
}

void DownlinkSteps::recover(const std::string& mission) {
    if (decode(mission).code != Exit::done || add_to_journal().code == Exit::io) {
        throw IoError("the earlier downlinks could not be put in the journal, so nothing was sent; see {}",
                      path("decode.log"));
    }
}

// The records are kept, and a later run adds them, so a folder that is in use is not waited for.
Outcome DownlinkSteps::rebuild_files(const std::string& files_dir) {
    return run({"tlm-files", "--wait-lock=2s", "--journal=" + request_.journal, "--dir=" + files_dir, "--",
                path("records.jsonl")},
               "files.jsonl");
}

Outcome DownlinkSteps::request_gaps(const std::string& files_dir, const std::vector<std::string>& options) {
    std::vector<std::string> words{"tlm-files", "--wait-lock=2s", "--dir=" + files_dir, "--request"};
    words.insert(words.end(), options.begin(), options.end());
    return run(std::move(words), "fetch.plan");
}

}  // namespace groundpipe::cli
