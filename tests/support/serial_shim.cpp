// Preloaded by tests, this makes libserialport take a pseudo-terminal for a serial device. Each change to the
// modem lines is appended to the file that SERIAL_SHIM_LOG names.
#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <cstdarg>
#include <cstdlib>
#include <string_view>

namespace {

bool is_pretended(const char* path) { return std::string_view(path).starts_with("/sys/class/tty/pts/"); }

void note(std::string_view line) {
    const char* path = std::getenv("SERIAL_SHIM_LOG");
    if (const int fd = path != nullptr ? ::open(path, O_WRONLY | O_APPEND | O_CREAT, 0600) : -1; fd >= 0) {
        ::syscall(SYS_write, fd, line.data(), line.size());
        ::close(fd);
    }
}

}  // namespace

extern "C" {

int lstat(const char* path, struct stat* status) {
    if (!is_pretended(path)) {
        return ::fstatat(AT_FDCWD, path, status, AT_SYMLINK_NOFOLLOW);
    }
    *status = {};
    status->st_mode = S_IFLNK;
    return 0;
}

int __lxstat(int /*version*/, const char* path, struct stat* status) { return lstat(path, status); }

ssize_t readlink(const char* path, char* out, size_t size) {
    if (!is_pretended(path)) {
        return ::readlinkat(AT_FDCWD, path, out, size);
    }
    return static_cast<ssize_t>(std::string_view("../../devices/platform/serial").copy(out, size));
}

int ioctl(int fd, unsigned long request, ...) {
    va_list rest;
    va_start(rest, request);
    int* argument = va_arg(rest, int*);
    va_end(rest);
    if (request == TIOCMGET) {
        *argument = TIOCM_DTR | TIOCM_RTS;
        note("read lines\n");
    } else if (request == TIOCMBIC || request == TIOCMBIS || request == TIOCMSET) {
        const bool named = (*argument & TIOCM_DTR) != 0;
        note((request == TIOCMBIC && named) || (request == TIOCMSET && !named) ? "drop DTR\n" : "set lines\n");
    } else {
        return static_cast<int>(::syscall(SYS_ioctl, fd, request, argument));
    }
    return 0;
}
}
