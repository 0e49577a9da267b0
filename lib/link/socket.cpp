#include "link/socket.hpp"

#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>

#include "base/error.hpp"
#include "base/hex.hpp"
#include "base/text.hpp"
#include "link/lock.hpp"

namespace groundpipe::link {
namespace {

constexpr int connect_timeout_ms = 10'000;

class SocketPort final : public Port {
public:
    SocketPort(Kind kind, File socket, File lock)
        : Port(kind, socket.fd(), socket.name(), std::move(lock)), socket_(std::move(socket)) {}

private:
    File socket_;
};

void set_option(const File& socket, int level, int name, int value) {
    if (::setsockopt(socket.fd(), level, name, &value, sizeof value) != 0) {
        throw_errno(socket.name());
    }
}

void configure_tcp(const File& socket) {
    // Pacing is ours: the kernel must not hold a message back to join it with the next.
    set_option(socket, IPPROTO_TCP, TCP_NODELAY, 1);
    // A peer that vanishes without a word is noticed in about 10 s, whether or not bytes are waiting for it.
    set_option(socket, SOL_SOCKET, SO_KEEPALIVE, 1);
    set_option(socket, IPPROTO_TCP, TCP_KEEPIDLE, 4);
    set_option(socket, IPPROTO_TCP, TCP_KEEPINTVL, 2);
    set_option(socket, IPPROTO_TCP, TCP_KEEPCNT, 3);
    set_option(socket, IPPROTO_TCP, TCP_USER_TIMEOUT, 10'000);
}

// If nobody has a local port, the kernel may give that very port to the socket that connects to it.
bool is_connected_to_itself(int fd, const addrinfo& peer) {
    sockaddr_storage own{};
    socklen_t size = sizeof own;
    return ::getsockname(fd, reinterpret_cast<sockaddr*>(&own), &size) == 0 && size == peer.ai_addrlen &&
           std::memcmp(&own, peer.ai_addr, size) == 0;
}

// Returns errno, or 0 once connected.
int connect_within_timeout(int fd, const addrinfo& peer) {
    if (::connect(fd, peer.ai_addr, peer.ai_addrlen) != 0 && errno != EINPROGRESS) {
        return errno;
    }
    pollfd watch{fd, POLLOUT, 0};
    if (const int ready = ::poll(&watch, 1, connect_timeout_ms); ready <= 0) {
        return ready == 0 ? ETIMEDOUT : errno;
    }
    if (is_connected_to_itself(fd, peer)) {
        return ECONNREFUSED;
    }
    int fault = 0;
    socklen_t size = sizeof fault;
    return ::getsockopt(fd, SOL_SOCKET, SO_ERROR, &fault, &size) == 0 ? fault : errno;
}

}  // namespace

std::unique_ptr<Port> open_socket(const PortOptions& options) {
    std::string_view rest = options.address;
    const bool tcp = consume(rest, "tcp://");
    const bool known = tcp || consume(rest, "udp://");
    const std::size_t colon = rest.rfind(':');
    std::string_view host = rest.substr(0, colon);
    const std::string service(colon == std::string_view::npos ? "" : rest.substr(colon + 1));
    if (!known || host.empty() || parse_int<std::uint16_t>(service).value_or(0) == 0) {
        throw UsageError("the port {} is not tcp://HOST:PORT or udp://HOST:PORT", quote(options.address));
    }
    if (host.starts_with('[') && host.ends_with(']')) {
        host = host.substr(1, host.size() - 2);
    }

    addrinfo wanted{};
    wanted.ai_socktype = tcp ? SOCK_STREAM : SOCK_DGRAM;
    addrinfo* found = nullptr;
    if (const int fault = ::getaddrinfo(std::string(host).c_str(), service.c_str(), &wanted, &found)) {
        throw IoError("cannot find the host of {}: {}", options.address, ::gai_strerror(fault));
    }
    const std::unique_ptr<addrinfo, decltype(&::freeaddrinfo)> peers(found, ::freeaddrinfo);

    int fault = 0;
    for (const addrinfo* peer = found; peer != nullptr; peer = peer->ai_next) {
        const std::string identity =
            to_hex({reinterpret_cast<const std::uint8_t*>(peer->ai_addr), peer->ai_addrlen});
        File lock = options.receive_only ? File() : lock_port(options, (tcp ? "tcp:" : "udp:") + identity);
        File socket(::socket(peer->ai_family, peer->ai_socktype | SOCK_NONBLOCK | SOCK_CLOEXEC, 0),
                    options.address);
        if (!tcp && options.receive_only) {
            fault = ::bind(socket.fd(), peer->ai_addr, peer->ai_addrlen) == 0 ? 0 : errno;
        } else {
            fault = connect_within_timeout(socket.fd(), *peer);
        }
        if (fault != 0) {
            continue;
        }
        if (tcp) {
            configure_tcp(socket);
        }
        return std::make_unique<SocketPort>(tcp ? Port::Kind::stream : Port::Kind::datagram, std::move(socket),
                                            std::move(lock));
    }
    throw IoError("cannot open {}: {}; check the address, and that the program at the other end is running",
                  options.address, std::strerror(fault));
}

}  // namespace groundpipe::link
