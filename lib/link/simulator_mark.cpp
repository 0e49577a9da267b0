#include "link/simulator_mark.hpp"

#include <fcntl.h>
#include <linux/major.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "base/error.hpp"

namespace groundpipe::link {
namespace {

// A window size in pixels that no terminal has.
constexpr unsigned short mark_width = 0xC751;
constexpr unsigned short mark_height = 0x5133;

bool is_pseudo_terminal(const std::string& path) {
    struct stat device{};
    return ::stat(path.c_str(), &device) == 0 && S_ISCHR(device.st_mode) &&
           major(device.st_rdev) >= UNIX98_PTY_SLAVE_MAJOR &&
           major(device.st_rdev) < UNIX98_PTY_SLAVE_MAJOR + UNIX98_PTY_MAJOR_COUNT;
}

}  // namespace

void mark_as_simulator(const File& terminal) {
    const winsize size{.ws_xpixel = mark_width, .ws_ypixel = mark_height};
    if (::ioctl(terminal.fd(), TIOCSWINSZ, &size) != 0) {
        throw_errno("cannot configure " + terminal.name());
    }
}

bool is_simulator(int fd) {
    winsize size{};
    return ::ioctl(fd, TIOCGWINSZ, &size) == 0 && size.ws_xpixel == mark_width && size.ws_ypixel == mark_height;
}

bool is_simulator(const std::string& address) {
    if (!is_pseudo_terminal(address)) {
        return false;
    }
    const File terminal(::open(address.c_str(), O_RDONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC), address);
    return terminal.is_open() && is_simulator(terminal.fd());
}

}  // namespace groundpipe::link
