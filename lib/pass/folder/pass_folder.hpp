// The folder of one plan: what was built, from what, and which journal remembers sending it.
// groundpipe-state(5) gives the format.
#pragma once

#include <vector>

#include "base/file.hpp"

namespace groundpipe::pass {

/// The options that a build depends on.
struct Recipe {
    /// Unix milliseconds, or as typed if it is relative.
    std::string aos;
    /// Empty if none was named.
    std::string mission;
    /// A salted hash of the keys.
    std::string keys;
    std::string frame;

    bool operator==(const Recipe&) const = default;
};

/// A run's own line in the journal, by which the folder knows that journal again.
struct Bookmark {
    std::string run;
    std::string journal;
};

struct FolderState {
    /// The plan's name in the journal.
    std::string id;
    Recipe recipe;
    std::string plan_hash;
    std::string frames_hash;
    bool hazardous_ok = false;
    /// For --allow, joined by commas.
    std::string allowed;
    /// Version 1 kept no recipe and no bookmark, and had always been run.
    bool built_by_version_1 = false;
    Bookmark real;
    Bookmark rehearsal;
};

class PassFolder {
public:
    /// Creates and locks it. Throws IoError if another pass has it, and UsageError if it cannot be understood.
    explicit PassFolder(std::string dir);

    [[nodiscard]] const std::string& dir() const { return dir_; }
    [[nodiscard]] std::string path(std::string_view name) const;
    [[nodiscard]] const File& lock() const { return lock_; }
    [[nodiscard]] bool is_built() const { return path_exists(path("frames")); }
    /// Whether any of its commands may have gone out, on either link.
    [[nodiscard]] bool was_run() const;
    [[nodiscard]] Millis built_at() const;

    /// Takes note of the plan, and of its frames under this name, as they now are.
    void seal(std::string_view frames);
    /// Throws UsageError unless that file is the plan that was built, and the frames are unchanged.
    void check_seal(const std::string& plan) const;
    void save() const;

    FolderState state;

private:
    void load();

    std::string dir_;
    File lock_;
};

/// An empty file that only the user can read.
[[nodiscard]] File create_private(const std::string& path);
void replace_private(const std::string& path, std::string_view content);
/// Empty if the file is absent.
[[nodiscard]] std::string read_if_there(const std::string& path);
void remove_file(const std::string& path);

}  // namespace groundpipe::pass
