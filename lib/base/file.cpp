#include "base/file.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <vector>

#include "base/error.hpp"

namespace groundpipe {
namespace {

bool wait_for(int fd, short event, Millis timeout) {
    pollfd watch{fd, event, 0};
    return ::poll(&watch, 1, static_cast<int>(timeout)) > 0;
}

}  // namespace

File& File::operator=(File&& other) noexcept {
    std::swap(fd_, other.fd_);
    std::swap(name_, other.name_);
    return *this;
}

File::~File() {
    if (fd_ >= 0) {
        ::close(fd_);
    }
}

File File::open(const std::string& path, int flags, mode_t mode) {
    const int fd = ::open(path.c_str(), flags | O_CLOEXEC, mode);
    if (fd < 0) {
        throw_errno("cannot open " + path);
    }
    return {fd, path};
}

File File::open_input(const std::string& path) {
    const bool standard = path == "-";
    File file(standard ? ::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3) : ::open(path.c_str(), O_RDONLY | O_CLOEXEC),
              standard ? "stdin" : path);
    struct stat status{};
    if (!file.is_open() || ::fstat(file.fd(), &status) != 0) {
        throw UsageError("cannot read {}: {}", file.name(), std::strerror(errno));
    }
    if (S_ISDIR(status.st_mode)) {
        throw UsageError("cannot read {}: it is a folder", file.name());
    }
    return file;
}

std::uint64_t File::size() const {
    struct stat status{};
    if (::fstat(fd_, &status) != 0) {
        throw_errno("cannot read " + name_);
    }
    return status.st_size;
}

bool File::readable(Millis timeout) const { return wait_for(fd_, POLLIN, timeout); }

std::string_view File::read(std::span<char> into) const {
    while (true) {
        const ssize_t count = ::read(fd_, into.data(), into.size());
        if (count >= 0) {
            return {into.data(), static_cast<std::size_t>(count)};
        }
        if (errno == EAGAIN) {
            wait_for(fd_, POLLIN, -1);
        } else if (errno != EINTR) {
            throw_errno("cannot read " + name_);
        }
    }
}

std::string File::read_all(std::size_t limit) const {
    std::string content;
    content.reserve(std::min<std::uint64_t>(size(), limit));
    std::vector<char> block(std::min<std::size_t>(limit + 1, 1U << 16U));
    for (std::string_view piece; !(piece = read(block)).empty(); content += piece) {
        if (content.size() + piece.size() > limit) {
            throw InputError("{}: larger than the limit of {} bytes", name_, limit);
        }
    }
    return content;
}

std::string File::read_at(std::uint64_t offset, std::size_t count) const {
    std::string content(count, '\0');
    std::size_t done = 0;
    while (done < count) {
        const ssize_t got = ::pread(fd_, &content[done], count - done, static_cast<off_t>(offset + done));
        if (got == 0) {
            break;
        }
        if (got < 0 && errno != EINTR) {
            throw_errno("cannot read " + name_);
        }
        done += std::max<ssize_t>(got, 0);
    }
    content.resize(done);
    return content;
}

void File::write(std::string_view bytes) const {
    if (const int fault = write_fully(fd_, bytes)) {
        throw IoError("cannot write {}: {}", name_, std::strerror(fault));
    }
}

void File::write_at(std::uint64_t offset, std::string_view bytes) const {
    while (!bytes.empty()) {
        const ssize_t count = ::pwrite(fd_, bytes.data(), bytes.size(), static_cast<off_t>(offset));
        if (count >= 0) {
            bytes.remove_prefix(count);
            offset += count;
        } else if (errno != EINTR) {
            throw_errno("cannot write " + name_);
        }
    }
}

void File::truncate(std::uint64_t size) const {
    if (::ftruncate(fd_, static_cast<off_t>(size)) != 0) {
        throw_errno("cannot write " + name_);
    }
}

void File::sync() const {
    // EINVAL: a device or a file system with nothing to flush.
    if (::fdatasync(fd_) != 0 && errno != EINVAL) {
        throw_errno("cannot write " + name_);
    }
}

void File::lock() const {
    while (::flock(fd_, LOCK_EX) != 0) {
        if (errno != EINTR) {
            throw_errno("cannot lock " + name_);
        }
    }
}

bool File::try_lock() const { return ::flock(fd_, LOCK_EX | LOCK_NB) == 0; }

void File::unlock() const { ::flock(fd_, LOCK_UN); }

int write_fully(int fd, std::string_view& bytes) {
    while (!bytes.empty()) {
        const ssize_t count = ::write(fd, bytes.data(), bytes.size());
        if (count >= 0) {
            bytes.remove_prefix(count);
        } else if (errno == EAGAIN) {
            wait_for(fd, POLLOUT, -1);
        } else if (errno != EINTR) {
            return errno;
        }
    }
    return 0;
}

bool path_exists(const std::string& path) {
    struct stat status{};
    return ::lstat(path.c_str(), &status) == 0;
}

std::string parent_of(const std::string& path) {
    const std::size_t slash = path.rfind('/');
    return slash == std::string::npos ? "." : path.substr(0, std::max<std::size_t>(slash, 1));
}

void make_directories(const std::string& path, mode_t mode) {
    if (path_exists(path)) {
        return;
    }
    if (const std::string parent = parent_of(path); parent != path) {
        make_directories(parent, mode);
    }
    if (::mkdir(path.c_str(), mode) != 0 && errno != EEXIST) {
        throw_errno("cannot create " + path);
    }
    sync_directory(parent_of(path));
}

void sync_directory(const std::string& path) { File::open(path, O_RDONLY | O_DIRECTORY).sync(); }

void rename_file(const std::string& from, const std::string& to) {
    if (std::rename(from.c_str(), to.c_str()) != 0) {
        throw_errno(fmt::format("cannot rename {} to {}", from, to));
    }
    sync_directory(parent_of(to));
}

void replace_file(const std::string& path, std::string_view content, mode_t mode) {
    const File file = File::open(path + ".new", O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW, mode);
    file.write(content);
    file.sync();
    rename_file(file.name(), path);
}

}  // namespace groundpipe
