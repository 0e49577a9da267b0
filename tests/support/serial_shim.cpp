// Preloaded by tests, this makes libserialport take a pseudo-terminal for a serial device. Each change to the
// modem lines is appended to the file that SERIAL_SHIM_LOG names. SERIAL_SHIM_STALL makes output stick, in the
// kernel's "queue" or in the "uart"; SERIAL_SHIM_BUSY names a file whose existence makes the device busy.
#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdarg>
#include <cstdlib>
#include <string_view>

namespace {

bool is_pretended(const char* path) { return std::string_view(path).starts_with("/sys/class/tty/pts/"); }

void note(std::string_view line) {
    const char* path = std::getenv("SERIAL_SHIM_LOG");
    if (const int fd = path != nullptr ? ::openat(AT_FDCWD, path, O_WRONLY | O_APPEND | O_CREAT, 0600) : -1;
        fd >= 0) {
        ::syscall(SYS_write, fd, line.data(), line.size());
        ::close(fd);
    }
}

bool stalls_in(std::string_view place) {
    const char* stall = std::getenv("SERIAL_SHIM_STALL");
    return stall != nullptr && place == stall;
}

bool is_busy(const char* path) {
    const char* flag = std::getenv("SERIAL_SHIM_BUSY");
    return flag != nullptr && std::string_view(path).starts_with("/dev/pts/") && ::access(flag, F_OK) == 0;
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

int open(const char* path, int flags, ...) {
    va_list rest;
    va_start(rest, flags);
    const mode_t mode = (flags & O_CREAT) != 0 ? va_arg(rest, mode_t) : 0;
    va_end(rest);
    if (is_busy(path)) {
        note("busy\n");
        errno = EBUSY;
        return -1;
    }
    if (std::string_view(path).starts_with("/dev/pts/")) {
        note("open\n");
    }
    return ::openat(AT_FDCWD, path, flags, mode);
}

int tcdrain(int /*fd*/) {
    note("drain\n");
    return 0;
}

int tcflush(int /*fd*/, int /*queue*/) {
    note("flush\n");
    return 0;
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
    } else if (request == TIOCOUTQ && stalls_in("queue")) {
        *argument = 1;
    } else if (request == TIOCSERGETLSR && stalls_in("uart")) {
        *argument = 0;
        note("uart busy\n");
    } else {
        return static_cast<int>(::syscall(SYS_ioctl, fd, request, argument));
    }
    return 0;
}
}
