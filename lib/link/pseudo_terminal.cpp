#include "link/pseudo_terminal.hpp"

#include <fcntl.h>
#include <termios.h>

#include <array>
#include <cstdlib>

#include "base/error.hpp"

namespace groundpipe::link {

PseudoTerminal::PseudoTerminal()
    : master(::posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC), "the pseudo-terminal") {
    std::array<char, 64> path{};
    if (!master.is_open() || ::grantpt(master.fd()) != 0 || ::unlockpt(master.fd()) != 0 ||
        ::ptsname_r(master.fd(), path.data(), path.size()) != 0) {
        throw_errno("cannot create a pseudo-terminal");
    }
    slave = File::open(path.data(), O_RDWR | O_NOCTTY);
    termios settings{};
    const bool known = ::tcgetattr(slave.fd(), &settings) == 0;
    ::cfmakeraw(&settings);
    if (!known || ::tcsetattr(slave.fd(), TCSANOW, &settings) != 0) {
        throw_errno("cannot configure " + slave.name());
    }
}

}  // namespace groundpipe::link
