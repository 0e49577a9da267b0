// Files and descriptors. Every failure throws IoError with the file's name, unless noted.
#pragma once

#include <sys/types.h>

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "base/time.hpp"

namespace groundpipe {

class File {
public:
    File() = default;
    /// Takes over `fd`.
    File(int fd, std::string name) : fd_(fd), name_(std::move(name)) {}
    File(File&& other) noexcept : fd_(std::exchange(other.fd_, -1)), name_(std::move(other.name_)) {}
    File& operator=(File&& other) noexcept;
    ~File();

    [[nodiscard]] static File open(const std::string& path, int flags, mode_t mode = 0600);
    /// A file that the user named, or standard input for "-". Throws UsageError if it cannot be opened.
    [[nodiscard]] static File open_input(const std::string& path);

    [[nodiscard]] int fd() const { return fd_; }
    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] bool is_open() const { return fd_ >= 0; }
    [[nodiscard]] std::uint64_t size() const;

    /// Whether a read would return within `timeout`. A signal cuts the wait short.
    [[nodiscard]] bool readable(Millis timeout) const;
    /// Waits for some bytes; empty at the end of the file.
    [[nodiscard]] std::string_view read(std::span<char> into) const;
    /// The rest of the file. Throws InputError past `limit` bytes.
    [[nodiscard]] std::string read_all(std::size_t limit) const;
    /// Up to `count` bytes at `offset`.
    [[nodiscard]] std::string read_at(std::uint64_t offset, std::size_t count) const;

    void write(std::string_view bytes) const;
    void write_at(std::uint64_t offset, std::string_view bytes) const;
    void truncate(std::uint64_t size) const;
    void sync() const;

    /// An exclusive advisory lock, held until unlock() or the end of the process.
    void lock() const;
    [[nodiscard]] bool try_lock() const;
    void unlock() const;

private:
    int fd_ = -1;
    std::string name_;
};

/// Writes as much as `fd` takes, through signals and full pipes, and drops it from `bytes`. Returns errno or 0.
[[nodiscard]] int write_fully(int fd, std::string_view& bytes);

[[nodiscard]] bool path_exists(const std::string& path);
[[nodiscard]] std::string parent_of(const std::string& path);
void make_directories(const std::string& path, mode_t mode = 0700);
/// Makes the creation or renaming of a file in `path` survive a power cut.
void sync_directory(const std::string& path);
void rename_file(const std::string& from, const std::string& to);
/// Replaces `path` in one step: a reader, or a power cut, finds the old content or the new.
void replace_file(const std::string& path, std::string_view content, mode_t mode = 0666);

}  // namespace groundpipe
