#include "pass/folder/pass_folder.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>
#include <random>
#include <set>

#include "base/digest.hpp"
#include "base/error.hpp"
#include "base/hex.hpp"
#include "base/json_reader.hpp"
#include "base/json_writer.hpp"
#include "base/text.hpp"
#include "pass/plan/plan.hpp"

namespace groundpipe::pass {
namespace {

constexpr std::uint64_t version = 2;
// The sender of a pass that was killed needs a moment to end.
constexpr Millis lock_patience = 2000;

std::string new_id() {
    std::random_device source;
    return fmt::format("pass.{:08x}{:08x}{:08x}", source(), source(), source());
}

// It left its files as the umask made them, and they may hold a key.
void make_version_1_private(const std::string& dir) {
    const std::set<std::string> names{"plan",          "built",        "check.txt", "frames",     "frames.new",
                                      "records.jsonl", "commands.txt", "send.log",  "summary.txt"};
    for (const auto& file : std::filesystem::directory_iterator(dir)) {
        const std::string name = file.path().filename();
        if (names.contains(name) || (name.starts_with("downlink-") && name.ends_with(".raw"))) {
            ::chmod(file.path().c_str(), 0600);
        }
    }
}

std::string hash_of(const std::string& path) { return to_hex(sha256(as_bytes(read_if_there(path)))); }

Bookmark read_bookmark(const JsonValue& json) {
    return {std::string(json["run"].text()), std::string(json["journal"].text())};
}

void write_bookmark(JsonWriter& json, const Bookmark& bookmark) {
    json.open().field("run", bookmark.run).field("journal", bookmark.journal).close();
}

}  // namespace

PassFolder::PassFolder(std::string dir) : dir_(std::move(dir)) {
    make_directories(dir_, 0777);
    lock_ = File::open(path("lock"), O_WRONLY | O_CREAT, 0666);
    const Millis deadline = steady_clock() + lock_patience;
    while (!lock_.try_lock()) {
        if (steady_clock() >= deadline) {
            throw IoError("another pass is running in {}", dir_);
        }
        ::usleep(20'000);
    }
    load();
}

std::string PassFolder::path(std::string_view name) const { return fmt::format("{}/{}", dir_, name); }

bool PassFolder::was_run() const {
    return state.built_by_version_1 || !state.real.run.empty() || !state.rehearsal.run.empty();
}

Millis PassFolder::built_at() const { return parse_int<Millis>(trim(read_if_there(path("built-at")))).value_or(0); }

void PassFolder::seal(std::string_view frames) {
    state.plan_hash = hash_of(path("plan"));
    state.frames_hash = hash_of(path(frames));
}

void PassFolder::check_seal(const std::string& plan) const {
    if (hash_of(plan) != state.plan_hash) {
        throw UsageError("{} holds another plan; give a new --dir", dir_);
    }
    if (hash_of(path("frames")) != state.frames_hash) {
        throw UsageError("{} is not as it was built; give a new --dir with a plan of what is left", path("frames"));
    }
}

void PassFolder::load() {
    const std::string stated(trim(read_if_there(path("version"))));
    if (!stated.empty() && stated != "1" && stated != std::to_string(version)) {
        throw UsageError("{} is from a later release", dir_);
    }
    if (!path_exists(path("state.json"))) {
        if (stated == std::to_string(version)) {
            throw UsageError("{} has lost its state.json, so nothing shows what was sent; give a new --dir", dir_);
        }
        state = {.id = new_id(), .hazardous_ok = is_built(), .built_by_version_1 = is_built()};
        make_version_1_private(dir_);
        if (is_built()) {
            seal("frames");
        }
        return;
    }
    JsonParser parser;
    const JsonValue* object = parser.parse_object(read_if_there(path("state.json")));
    if (object == nullptr || (*object)["v"].count() != version || (*object)["id"].text().empty()) {
        throw UsageError("{} is damaged, so nothing shows what was sent; give a new --dir", path("state.json"));
    }
    const JsonValue& json = *object;
    state = {.id = std::string(json["id"].text()),
             .recipe = {.aos = std::string(json["aos"].text()),
                        .mission = std::string(json["mission"].text()),
                        .keys = std::string(json["keys"].text()),
                        .frame = std::string(json["frame"].text())},
             .plan_hash = std::string(json["plan_sha256"].text()),
             .frames_hash = std::string(json["frames_sha256"].text()),
             .hazardous_ok = json["hazardous_ok"].is_true(),
             .allowed = std::string(json["allow"].text()),
             .built_by_version_1 = json["built_by_version_1"].is_true(),
             .real = read_bookmark(json["real"]),
             .rehearsal = read_bookmark(json["rehearsal"])};
}

void PassFolder::save() const {
    Buffer text;
    JsonWriter json(text);
    json.open().field("v", version).field("id", state.id);
    json.field("aos", state.recipe.aos).field("mission", state.recipe.mission);
    json.field("keys", state.recipe.keys).field("frame", state.recipe.frame);
    json.field("plan_sha256", state.plan_hash).field("frames_sha256", state.frames_hash);
    json.field("hazardous_ok", state.hazardous_ok).field("allow", state.allowed);
    json.field("built_by_version_1", state.built_by_version_1);
    write_bookmark(json.key("real"), state.real);
    write_bookmark(json.key("rehearsal"), state.rehearsal);
    json.end_line();
    replace_private(path("state.json"), text.view());
    replace_file(path("version"), fmt::format("{}\n", version));
}

File create_private(const std::string& path) {
    // A new file, so that neither an old mode nor an old reader carries over.
    remove_file(path);
    return File::open(path, O_WRONLY | O_CREAT | O_EXCL | O_APPEND, 0600);
}

void replace_private(const std::string& path, std::string_view content) { replace_file(path, content, 0600); }

std::string read_if_there(const std::string& path) {
    return path_exists(path) ? File::open(path, O_RDONLY).read_all(max_plan_size) : "";
}

void remove_file(const std::string& path) {
    if (::unlink(path.c_str()) != 0 && errno != ENOENT) {
        throw_errno("cannot remove " + path);
    }
}

}  // namespace groundpipe::pass
