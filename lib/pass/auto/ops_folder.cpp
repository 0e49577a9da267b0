#include "pass/auto/ops_folder.hpp"

#include <fcntl.h>

#include <algorithm>
#include <filesystem>
#include <random>

#include "base/json_reader.hpp"
#include "base/text.hpp"
#include "pass/folder/workplace.hpp"

namespace groundpipe::pass {
namespace {

namespace fs = std::filesystem;

constexpr std::uint64_t version = 1;
constexpr std::string_view unfinished_mark = "/unfinished";
// No pass of a near-Earth orbit is longer.
constexpr Millis longest_pass = 4 * 3'600'000;

struct StoredState {
    std::string id;
    OpsFolder::Use use = OpsFolder::Use::none;
};

StoredState read_state(const std::string& root) {
    const std::string path = root + "/auto.json";
    if (!path_exists(path)) {
        return {};
    }
    JsonParser parser;
    const JsonValue* json = parser.parse_object(read_if_there(path));
    if (json != nullptr && (*json)["v"].count() > version) {
        throw UsageError("{} is from a later release", root);
    }
    if (json == nullptr || (*json)["v"].count() != version || (*json)["id"].text().empty()) {
        throw UsageError("{} is damaged; put it back from a copy, or give a new --dir", path);
    }
    return {std::string((*json)["id"].text()),
            (*json)["simulated"].is_true() ? OpsFolder::Use::rehearsed : OpsFolder::Use::real};
}

// The record has the whole of it. Without one, the name still has its AOS.
TimeSpan span_of(const std::string& pass_dir, Millis aos) {
    constexpr Millis usual_length = 600'000;
    try {
        if (const std::optional<PassRecord> record = load_pass_record(pass_dir)) {
            return {record->prediction.pass.aos, record->prediction.pass.los};
        }
    } catch (const Error&) {
        return {aos, aos + usual_length};
    }
    return {aos, aos + usual_length};
}

}  // namespace

std::vector<std::string> names_in(const std::string& dir) {
    std::vector<std::string> names;
    std::error_code fault;
    for (fs::directory_iterator each(dir, fault); !fault && each != fs::directory_iterator();
         each.increment(fault)) {
        names.push_back(each->path().filename());
    }
    if (fault && path_exists(dir)) {
        throw IoError("cannot read {}: {}", dir, fault.message());
    }
    std::ranges::sort(names);
    return names;
}

std::string last_name(const std::string& path) { return path.substr(path.rfind('/') + 1); }

void remove_tree(const std::string& path) {
    std::error_code fault;
    fs::remove_all(path, fault);
    if (fault) {
        throw IoError("cannot remove {}: {}", path, fault.message());
    }
}

bool is_unfinished(const std::string& pass_dir) { return path_exists(pass_dir + std::string(unfinished_mark)); }

void finish_pass(const std::string& pass_dir) {
    remove_file(pass_dir + std::string(unfinished_mark));
    sync_directory(pass_dir);
}

Millis aos_of(const std::string& pass_dir) { return *parse_iso_time(last_name(pass_dir)); }

OpsFolder::Use OpsFolder::use_of(const std::string& dir) { return read_state(dir).use; }

OpsFolder::OpsFolder(std::string dir, bool simulated)
    : dir_(std::move(dir)),
      simulated_(simulated),
      root_(simulated && use_of(dir_) == Use::real ? dir_ + "/rehearsal" : dir_) {}

void OpsFolder::create() const {
    for (const std::string& each : {input("queue"), path("done"), path("passes")}) {
        make_directories(each, 0777);
    }
}

std::optional<File> OpsFolder::try_lock(std::string_view name) const {
    File lock = File::open(path(name), O_WRONLY | O_CREAT, 0666);
    return lock.try_lock() ? std::optional(std::move(lock)) : std::nullopt;
}

void OpsFolder::save_state() const {
    replace_file(path("auto.json"), fmt::format(R"({{"v":{},"id":"{}","simulated":{}}})"
                                                "\n",
                                                version, id_, simulated_));
}

void OpsFolder::claim() {
    const StoredState stored = read_state(root_);
    if (stored.use == (simulated_ ? Use::rehearsed : Use::real)) {
        id_ = stored.id;
        return;
    }
    if (stored.use == Use::real) {
        throw IoError("a real pass has begun in {} meanwhile; start the rehearsal again", root_);
    }
    if (!names_in(path("plans/open")).empty()) {
        throw UsageError(
            "{} has lost its auto.json, so a failure might not hold the queue; put it back, or give a new --dir",
            root_);
    }
    std::random_device source;
    id_ = fmt::format("{:08x}", source());
    save_state();
}

void OpsFolder::set_rehearsal_aside() {
    const std::string aside = input("rehearsal");
    make_directories(aside, 0777);
    replace_file(aside + "/auto.json", read_if_there(path("auto.json")));
    for (const std::string_view name : {"passes", "plans", "failed", "files"}) {
        const bool is_rehearsed = name != "files" || path_exists(path("files/.rehearsal"));
        const std::string target = fmt::format("{}/{}", aside, name);
        // An empty folder may have been made again since a crash halfway through this.
        if (is_rehearsed && path_exists(path(name)) && !path_exists(target)) {
            rename_file(path(name), target);
        }
    }
    create();
    claim();
}

std::vector<std::string> OpsFolder::passes() const {
    std::vector<std::string> dirs;
    for (const std::string& name : names_in(path("passes"))) {
        if (parse_iso_time(name)) {
            dirs.push_back(path("passes/" + name));
        }
    }
    return dirs;
}

std::optional<std::string> OpsFolder::find_pass(const orbit::Pass& pass) const {
    for (const std::string& dir : passes()) {
        const Millis aos = aos_of(dir);
        if (std::abs(aos - pass.aos) > longest_pass) {
            continue;
        }
        const TimeSpan span = span_of(dir, aos);
        if ((span.from < pass.los && pass.aos < span.to) || aos / 1000 == pass.aos / 1000) {
            return dir;
        }
    }
    return std::nullopt;
}

// It appears whole or not at all.
std::string OpsFolder::begin_pass(const PassRecord& record) const {
    constexpr std::size_t to_the_second = 15;
    const std::string draft = path("passes/.new");
    remove_tree(draft);
    make_directories(draft, 0777);
    replace_file(draft + std::string(unfinished_mark), "");
    save_pass_record(record, draft);
    std::string dir = path("passes/" + compact_time(record.prediction.pass.aos).substr(0, to_the_second) + "Z");
    rename_file(draft, dir);
    return dir;
}

}  // namespace groundpipe::pass
