#include "pass/folder/workplace.hpp"

#include <algorithm>
#include <filesystem>

#include "base/text.hpp"

namespace groundpipe::pass {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view simulated_suffix = ".sim.raw";
constexpr std::string_view rehearsal_heading = "In a rehearsal:\n";
// In a folder of files that only rehearsals have filled.
constexpr std::string_view rehearsal_mark = "/.rehearsal";

}  // namespace

std::string compact_time(Millis time) {
    std::string text = format_time(time);
    std::erase_if(text, [](char c) { return c == '-' || c == ':'; });
    return text;
}

std::vector<std::string> downlinks_in(const std::string& dir, bool simulated) {
    std::vector<std::string> paths;
    for (const fs::directory_entry& entry : fs::directory_iterator(dir)) {
        const std::string name = entry.path().filename();
        if (name.starts_with("downlink-") && name.ends_with(".raw") &&
            name.ends_with(simulated_suffix) == simulated) {
            paths.push_back(fmt::format("{}/{}", dir, name));
        }
    }
    std::sort(paths.begin(), paths.end());
    return paths;
}

File new_downlink_in(const std::string& dir, bool simulated, Millis now) {
    const auto path_at = [&](Millis time) {
        return fmt::format("{}/downlink-{}{}", dir, compact_time(time), simulated ? simulated_suffix : ".raw");
    };
    // Not even a clock that was set back may cost an earlier one.
    while (path_exists(path_at(now))) {
        ++now;
    }
    File file = create_private(path_at(now));
    sync_directory(dir);
    return file;
}

std::string claim_files(std::string dir, const std::string& spare, bool simulated, const Notify& note) {
    const bool is_rehearsed = path_exists(dir + std::string(rehearsal_mark));
    if (!simulated && is_rehearsed) {
        const std::string real_path = fs::canonical(dir);
        const std::string aside = fmt::format("{}.rehearsal-{}", real_path, compact_time(wall_clock()));
        rename_file(real_path, aside);
        make_directories(real_path, 0777);
        note(fmt::format("{} held the files of a rehearsal, which are now in {}", dir, aside));
    }
    if (!simulated || is_rehearsed) {
        return dir;
    }
    if (path_exists(dir) && !fs::is_empty(dir)) {
        note(fmt::format("{} may hold real files, so this rehearsal's are in {}", dir, spare));
        dir = spare;
    }
    make_directories(dir, 0777);
    create_private(dir + std::string(rehearsal_mark)).sync();
    return dir;
}

Workplace::Workplace(const PassFolder& folder, bool simulated)
    : folder_(folder), simulated_(simulated), dir_(folder.dir()) {
    const bool flown = !folder.state.real.run.empty();
    if (simulated && flown) {
        dir_ = folder.path("rehearsal");
        make_directories(dir_, 0777);
    } else if (!simulated && !flown && !folder.state.rehearsal.run.empty()) {
        set_rehearsal_aside();
    }
}

std::string Workplace::path(std::string_view name) const { return fmt::format("{}/{}", dir_, name); }

std::string Workplace::rehearsal_path(std::string_view name) const {
    make_directories(folder_.path("rehearsal"), 0777);
    return fmt::format("{}/{}", folder_.path("rehearsal"), name);
}

void Workplace::set_rehearsal_aside() const {
    std::vector<std::string> names{"records.jsonl", "commands.txt", "files.jsonl", "fetch.plan",
                                   "send.log",      "decode.log",   "summary.txt", "pass.json"};
    for (const std::string& downlink : downlinks_in(dir_, true)) {
        names.push_back(fs::path(downlink).filename());
    }
    if (read_if_there(marker()).starts_with(rehearsal_heading)) {
        names.emplace_back("failed");
    }
    if (path_exists(path("files").append(rehearsal_mark)) && !path_exists(rehearsal_path("files"))) {
        names.emplace_back("files");
    }
    for (const std::string& name : names) {
        if (path_exists(path(name))) {
            rename_file(path(name), rehearsal_path(name));
        }
    }
}

File Workplace::new_downlink() const { return new_downlink_in(dir_, simulated_, wall_clock()); }

std::vector<std::string> Workplace::downlinks() const { return downlinks_in(dir_, simulated_); }

void Workplace::write_marker(const std::string& failures) const {
    replace_private(marker(), std::string(simulated_ ? rehearsal_heading : "") + failures);
}

std::string Workplace::claim_files(const std::string& asked, const Notify& note) const {
    return pass::claim_files(asked.empty() ? path("files") : asked, folder_.path("rehearsal/files"), simulated_,
                             note);
}

}  // namespace groundpipe::pass
