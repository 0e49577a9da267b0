#include "link/lock.hpp"

#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "base/error.hpp"

namespace groundpipe::link {

void wait_for_lock(const PortOptions& options, const std::function<bool()>& attempt) {
    const Millis deadline = steady_clock() + options.wait_for_lock;
    while (!attempt()) {
        // A signal that cuts the sleep short is a request to stop.
        if (steady_clock() >= deadline || ::usleep(20'000) != 0) {
            throw IoError(
                "{} is locked: it is in use by another program; close that, or wait with --wait-lock DURATION",
                options.address);
        }
    }
}

File lock_port(const PortOptions& options, std::string_view identity) {
    File lock(::socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0), "lock");
    // A leading NUL puts the name in Linux's abstract namespace, which needs no file and no permissions.
    sockaddr_un address{AF_UNIX, {}};
    fmt::format("groundpipe/{}", identity).copy(&address.sun_path[1], sizeof address.sun_path - 1);
    wait_for_lock(options, [&] {
        const bool bound = ::bind(lock.fd(), reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0;
        if (!bound && errno != EADDRINUSE) {
            throw_errno("cannot lock " + options.address);
        }
        return bound;
    });
    return lock;
}

}  // namespace groundpipe::link
