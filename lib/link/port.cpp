#include "link/port.hpp"

#include <poll.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/error.hpp"
#include "base/text.hpp"
#include "link/serial.hpp"
#include "link/socket.hpp"

namespace groundpipe::link {

Port::Port(Kind kind, int fd, std::string name, File lock)
    : kind_(kind), fd_(fd), name_(std::move(name)), lock_(std::move(lock)), buffer_(65536) {}

void Port::fail() const {
    if (kind_ == Kind::terminal) {
        throw IoError("{} has gone ({}); was it unplugged?", name_, std::strerror(errno));
    }
    throw_errno(name_);
}

std::optional<ByteView> Port::read() {
    const ssize_t count = ::read(fd_, buffer_.data(), buffer_.size());
    if (count < 0 && errno != EAGAIN && errno != EINTR) {
        fail();
    }
    if (count == 0 && kind_ == Kind::stream) {
        return std::nullopt;
    }
    // A terminal reads as empty both when idle and when hung up; poll tells which.
    if (pollfd watch{fd_, 0, 0}; count == 0 && kind_ == Kind::terminal && ::poll(&watch, 1, 0) > 0) {
        errno = EIO;
        fail();
    }
    return ByteView(buffer_).first(std::max<ssize_t>(count, 0));
}

std::size_t Port::write(ByteView bytes) {
    const auto* address = destination_.empty() ? nullptr : reinterpret_cast<const sockaddr*>(destination_.data());
    const auto address_size = static_cast<socklen_t>(destination_.size());
    const ssize_t count = kind_ == Kind::terminal
                              ? ::write(fd_, bytes.data(), bytes.size())
                              : ::sendto(fd_, bytes.data(), bytes.size(), MSG_NOSIGNAL, address, address_size);
    if (count < 0 && errno != EAGAIN && errno != EINTR) {
        fail();
    }
    return std::max<ssize_t>(count, 0);
}

bool Port::drained() {
    int waiting = 0;
    if (::ioctl(fd_, TIOCOUTQ, &waiting) != 0) {
        fail();
    }
    return waiting == 0;
}

std::unique_ptr<Port> open_port(const PortOptions& options) {
    return contains(options.address, "://") ? open_socket(options) : open_serial(options);
}

}  // namespace groundpipe::link
