#pragma once

#include <functional>
#include <list>
#include <set>

#include "base/file.hpp"
#include "pass/files/download.hpp"

namespace groundpipe::pass {

/// A folder of downloads. Bytes lie at their offsets in `download-ID.part` until the file is whole; the index
/// says which are valid. It is replaced in one step after the bytes are on disk, so a kill loses only what
/// came since the last save(). Failures throw IoError.
class Store {
public:
    /// Creates the folder if need be, and waits until no other process is using it.
    explicit Store(std::string folder);
    /// The same, but while another process is using it, calls `wait` between tries. That may throw, to give up.
    Store(std::string folder, const std::function<void()>& wait);

    std::list<Download> downloads;
    std::vector<Claim> claims;

    Download& create();
    [[nodiscard]] std::uint64_t last_id() const { return last_id_; }
    /// Its bytes are deleted at the next save.
    void discard(const Download& download);

    void write(Download& download, std::uint64_t offset, std::string_view bytes);
    void copy(const Download& from, Download& to, Range range);
    /// How many of these bytes the download has too; nothing if any differs.
    [[nodiscard]] std::optional<std::uint64_t> compare(const Download& download, std::uint64_t offset,
                                                       std::string_view bytes);
    [[nodiscard]] std::optional<std::uint64_t> compare(const Download& a, const Download& b);
    /// The SHA-256 of a download that has no gaps.
    const std::string& digest(Download& download);
    /// The SHA-256 of bytes that it has.
    [[nodiscard]] std::string digest_of(const Download& download, Range range);

    /// Gives a whole file its name. An existing file is never replaced.
    void publish(Download& download);
    /// Makes it a partial file again.
    void withdraw(Download& download);
    [[nodiscard]] std::string path_of(const Download& download) const;

    void save();

    /// Publishes several files with one save.
    void publish_all(const std::vector<Download*>& whole);
    /// Discards the download that was created last, and frees its id if the index has not heard of it.
    void uncreate(const Download& download);
    /// A hash of its first chunk, or 0 if it lacks the start. It is not for storing.
    [[nodiscard]] std::size_t head(const Download& download);

private:
    [[nodiscard]] std::string part_path(std::uint64_t id) const;
    [[nodiscard]] std::string free_name(const Download& download, const std::set<std::string>& promised) const;
    const File& open(const Download& download, bool for_writing = false);
    void load();
    void close_files();
    void limit_open_files();

    std::string folder_;
    File lock_;
    std::uint64_t last_id_ = 0;
    std::map<std::uint64_t, File> readers_;
    std::map<std::uint64_t, File> writers_;
    std::vector<std::string> discarded_;
    std::uint64_t last_saved_id_ = 0;
};

/// A path from the satellite as a relative one that cannot leave the folder, hide, or pass for a partial file.
[[nodiscard]] std::string safe_path(std::string_view name);

/// The text of the index, and back. Reading returns the last id; it throws InputError if the text is damaged.
[[nodiscard]] std::string write_index(std::uint64_t last_id, const std::list<Download>& downloads,
                                      const std::vector<Claim>& claims);
std::uint64_t read_index(std::string_view text, std::list<Download>& downloads, std::vector<Claim>& claims);

}  // namespace groundpipe::pass
