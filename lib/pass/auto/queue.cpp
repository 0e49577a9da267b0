#include "pass/auto/queue.hpp"

#include <algorithm>
#include <filesystem>

#include "pass/auto/plan_file.hpp"
#include "pass/folder/pass_folder.hpp"

namespace groundpipe::pass {
namespace {

// A file that cannot be read is the same as none; the build says why.
bool have_same_content(const std::string& a, const std::string& b) {
    try {
        return path_exists(a) && path_exists(b) && read_if_there(a) == read_if_there(b);
    } catch (const Error&) {
        return false;
    }
}

}  // namespace

// A link to nothing counts, so that it is reported and keeps its place.
bool Queue::is_plan(const std::string& name) const {
    std::error_code unknown;
    const std::filesystem::file_status status = std::filesystem::status(path_of(name), unknown);
    return !is_scratch_name(name) && (std::filesystem::is_regular_file(status) || !std::filesystem::exists(status));
}

std::vector<std::string> Queue::names() const {
    std::vector<std::string> names = names_in(ops_.input("queue"));
    std::erase_if(names, [&](const std::string& name) { return !is_plan(name) || passed_.contains(name); });
    std::ranges::stable_partition(names, [&](const std::string& name) { return has_begun(name); });
    return names;
}

std::vector<std::string> Queue::others() const {
    std::vector<std::string> names = names_in(ops_.input("queue"));
    std::erase_if(names, [&](const std::string& name) { return is_plan(name); });
    return names;
}

std::vector<std::string> Queue::open_folders() const {
    std::vector<std::string> folders = names_in(ops_.path("plans/open"));
    for (std::string& name : folders) {
        name = folder_of(name);
    }
    return folders;
}

bool Queue::is_queued_by_name(const std::string& folder) const { return path_exists(path_of(last_name(folder))); }

std::vector<std::string> Queue::withdrawn_folders() const {
    const std::vector<std::string> queued = names();
    std::vector<std::string> folders = open_folders();
    std::erase_if(folders, [&](const std::string& folder) {
        return std::ranges::any_of(queued, [&](const std::string& name) { return find_folder(name) == folder; });
    });
    return folders;
}

bool Queue::has_begun(const std::string& name) const {
    const std::optional<std::string> folder = find_folder(name);
    return folder && path_exists(*folder + "/source");
}

std::optional<std::string> Queue::find_folder(const std::string& name) const {
    std::string own = folder_of(name);
    if (path_exists(own)) {
        return own;
    }
    for (const std::string& folder : open_folders()) {
        if (!is_queued_by_name(folder) && have_same_content(folder + "/plan", path_of(name))) {
            return folder;
        }
    }
    return std::nullopt;
}

std::string Queue::objection(const std::string& name, const std::string& folder) const {
    if (!path_exists(folder + "/frames") || have_same_content(folder + "/plan", path_of(name))) {
        return "";
    }
    return fmt::format(
        "it is not the plan of that name that has partly gone out, so commands could run twice; put it back as it "
        "was ({}/plan), or take it out and queue what is left under a new name",
        folder);
}

std::string Queue::take_folder(const std::string& name) const {
    std::string own = folder_of(name);
    if (const std::optional<std::string> found = find_folder(name); found && *found != own) {
        rename_file(*found, own);
    }
    return own;
}

bool Queue::note_source(const std::string& name) const {
    const std::string path = folder_of(name) + "/source";
    // The time of change survives a renaming, and a move to another disk.
    const std::string source = fmt::format("{}\n", stamp_of(path_of(name)).value_or(FileStamp{}).changed_ns);
    const bool is_same = read_if_there(path) == source;
    if (!is_same) {
        replace_file(path, source);
    }
    return is_same;
}

bool Queue::finish(const std::string& name) {
    const std::string folder = folder_of(name);
    if (!have_same_content(folder + "/plan", path_of(name))) {
        return false;
    }
    if (ops_.is_guest()) {
        passed_.insert(name);
        remove_tree(folder);
        return true;
    }
    // In one step it leaves the queue and its folder says so. No crash can then have it flown twice, or a new plan
    // of its name taken for flown.
    rename_file(path_of(name), folder + "/flown");
    sync_directory(ops_.input("queue"));
    archive(name);
    return true;
}

void Queue::archive(const std::string& name) const {
    const std::string folder = folder_of(name);
    std::string free_name = name;
    const auto is_taken = [&] {
        return path_exists(ops_.path("done/" + free_name)) || path_exists(ops_.path("plans/flown/" + free_name));
    };
    for (int count = 1; is_taken(); ++count) {
        free_name = fmt::format("{}.{}", name, count);
    }
    replace_file(folder + "/name", name);
    // A link may now point nowhere, so then the copy that was built stands in for it.
    std::error_code unknown;
    const bool is_link = std::filesystem::is_symlink(folder + "/flown", unknown);
    std::filesystem::copy_file(folder + (is_link ? "/plan" : "/flown"), ops_.path("done/" + free_name), unknown);
    if (unknown) {
        throw IoError("cannot put {} in {}: {}", name, ops_.path("done"), unknown.message());
    }
    make_directories(ops_.path("plans/flown"), 0777);
    rename_file(folder, ops_.path("plans/flown/" + free_name));
}

void Queue::tidy() const {
    for (const std::string& name : names_in(ops_.path("plans/open"))) {
        if (path_exists(folder_of(name) + "/flown")) {
            archive(name);
        }
    }
}

std::vector<std::string> Queue::restore_rehearsed() const {
    tidy();
    std::vector<std::string> flown = names_in(ops_.path("plans/flown"));
    // Of two that had one name, the later is the one that is meant.
    const auto time_of = [&](const std::string& name) {
        return stamp_of(ops_.path("plans/flown/" + name + "/name")).value_or(FileStamp{}).changed_ns;
    };
    std::ranges::sort(flown, std::greater(), time_of);
    make_directories(ops_.input("rehearsal/done"), 0777);
    std::vector<std::string> restored;
    for (const std::string& done_name : flown) {
        const std::string done = ops_.path("done/" + done_name);
        const std::string name = read_if_there(ops_.path("plans/flown/" + done_name + "/name"));
        const auto stands_for_it = [&](const std::string& queued) {
            const bool is_restored = std::ranges::count(restored, queued) > 0;
            return queued == name || (!is_restored && have_same_content(path_of(queued), done));
        };
        if (!path_exists(done)) {
            continue;
        }
        if (name.empty() || std::ranges::any_of(names(), stands_for_it)) {
            rename_file(done, ops_.input("rehearsal/done/" + done_name));
        } else {
            rename_file(done, path_of(name));
            restored.push_back(name);
        }
    }
    std::ranges::sort(restored);
    return restored;
}

}  // namespace groundpipe::pass
