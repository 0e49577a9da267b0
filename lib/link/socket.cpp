#include "link/socket.hpp"

#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>

#include <algorithm>
#include <climits>

#include "base/error.hpp"
#include "base/hex.hpp"
#include "base/text.hpp"
#include "link/lock.hpp"

namespace groundpipe::link {
namespace {

constexpr int connect_timeout_ms = 10'000;

class SocketPort final : public Port {
public:
    SocketPort(Kind kind, File socket, File lock, Bytes destination = {})
        : Port(kind, socket.fd(), socket.name(), std::move(lock)), socket_(std::move(socket)) {
        send_to(std::move(destination));
    }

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

struct Address {
    enum class Scheme { tcp, tcp_listen, udp };

    Scheme scheme = Scheme::tcp;
    std::string host;
    std::string service;
    /// 0 if the downlink has no port of its own.
    std::uint16_t read_port = 0;
};

Address parse_address(const std::string& text) {
    std::string_view rest = text;
    Address address;
    bool is_good = true;
    if (consume(rest, "udp://")) {
        address.scheme = Address::Scheme::udp;
    } else if (consume(rest, "tcp-listen://")) {
        address.scheme = Address::Scheme::tcp_listen;
    } else {
        is_good = consume(rest, "tcp://");
    }
    const std::string_view place = take_while(rest, [](char c) { return c != '?'; });
    if (!rest.empty()) {
        const bool may_read = address.scheme == Address::Scheme::udp && consume(rest, "?read=");
        address.read_port = may_read ? parse_int<std::uint16_t>(rest).value_or(0) : 0;
        is_good = is_good && address.read_port != 0;
    }
    const std::size_t colon = place.rfind(':');
    address.host = place.substr(0, colon);
    address.service = colon == std::string_view::npos ? "" : place.substr(colon + 1);
    if (!is_good || address.host.empty() || parse_int<std::uint16_t>(address.service).value_or(0) == 0) {
        throw UsageError(
            "the port {} is not tcp://HOST:PORT or udp://HOST:PORT, nor tcp-listen://HOST:PORT or "
            "udp://HOST:PORT?read=PORT",
            quote(text));
    }
    if (address.host.starts_with('[') && address.host.ends_with(']')) {
        address.host = address.host.substr(1, address.host.size() - 2);
    }
    return address;
}

File make_socket(const addrinfo& peer, const PortOptions& options) {
    return {::socket(peer.ai_family, peer.ai_socktype | SOCK_NONBLOCK | SOCK_CLOEXEC, 0), options.address};
}

ByteView bytes_of(const addrinfo& peer) {
    return {reinterpret_cast<const std::uint8_t*>(peer.ai_addr), peer.ai_addrlen};
}

sockaddr_storage with_port(sockaddr_storage address, std::uint16_t port) {
    if (address.ss_family == AF_INET6) {
        reinterpret_cast<sockaddr_in6&>(address).sin6_port = htons(port);
    } else {
        reinterpret_cast<sockaddr_in&>(address).sin_port = htons(port);
    }
    return address;
}

// Each of these returns errno, or 0.
int bind_to(const File& socket, const void* address, socklen_t size) {
    return ::bind(socket.fd(), static_cast<const sockaddr*>(address), size) == 0 ? 0 : errno;
}

int start_listening(const File& socket, const addrinfo& own) {
    // The last run's connection may still be closing.
    set_option(socket, SOL_SOCKET, SO_REUSEADDR, 1);
    if (own.ai_family == AF_INET6) {
        set_option(socket, IPPROTO_IPV6, IPV6_V6ONLY, 1);
    }
    const int fault = bind_to(socket, own.ai_addr, own.ai_addrlen);
    return fault != 0 || ::listen(socket.fd(), 1) == 0 ? fault : errno;
}

// Binds the downlink's port on the address that faces the peer. Connected to the peer's port 0, the socket takes
// datagrams from any port of that host and from no other, and still hears of a refusal.
int open_read_port(const File& socket, const addrinfo& peer, std::uint16_t port, const PortOptions& options) {
    const File scout = make_socket(peer, options);
    sockaddr_storage own{};
    socklen_t size = sizeof own;
    if (::connect(scout.fd(), peer.ai_addr, peer.ai_addrlen) != 0 ||
        ::getsockname(scout.fd(), reinterpret_cast<sockaddr*>(&own), &size) != 0) {
        return errno;
    }
    own = with_port(own, port);
    if (!options.receive_only && std::memcmp(&own, peer.ai_addr, size) == 0) {
        throw UsageError("{} would send to its own downlink port; on one machine the two must differ",
                         options.address);
    }
    if (const int fault = bind_to(socket, &own, size)) {
        return fault;
    }
    sockaddr_storage host{};
    std::memcpy(&host, peer.ai_addr, peer.ai_addrlen);
    host = with_port(host, 0);
    return ::connect(socket.fd(), reinterpret_cast<const sockaddr*>(&host), peer.ai_addrlen) == 0 ? 0 : errno;
}

std::unique_ptr<Port> accept_peer(const PortOptions& options) {
    const Millis patience = std::clamp<Millis>(options.wait_for_peer, 0, INT_MAX);
    const bool has_called = options.listener->readable(patience);
    File socket(has_called ? ::accept4(options.listener->fd(), nullptr, nullptr, SOCK_NONBLOCK | SOCK_CLOEXEC) : -1,
                options.address);
    if (!socket.is_open()) {
        throw IoError("nothing has connected to {}", options.address);
    }
    configure_tcp(socket);
    return std::make_unique<SocketPort>(Port::Kind::stream, std::move(socket), File());
}

// Gives null, and sets `fault` to errno, if this one of the host's addresses does not serve.
std::unique_ptr<Port> open_at(const addrinfo& peer, const Address& address, const PortOptions& options,
                              int& fault) {
    if (address.scheme == Address::Scheme::tcp_listen) {
        File socket = make_socket(peer, options);
        fault = socket.is_open() ? start_listening(socket, peer) : errno;
        if (fault != 0) {
            return nullptr;
        }
        *options.listener = std::move(socket);
        return accept_peer(options);
    }
    const bool is_tcp = address.scheme == Address::Scheme::tcp;
    File lock =
        options.receive_only ? File() : lock_port(options, (is_tcp ? "tcp:" : "udp:") + to_hex(bytes_of(peer)));
    File socket = make_socket(peer, options);
    Bytes destination;
    if (address.read_port != 0) {
        fault = open_read_port(socket, peer, address.read_port, options);
        destination = to_bytes(bytes_of(peer));
    } else if (!is_tcp && options.receive_only) {
        fault = bind_to(socket, peer.ai_addr, peer.ai_addrlen);
    } else {
        fault = connect_within_timeout(socket.fd(), peer);
    }
    if (fault != 0) {
        return nullptr;
    }
    if (is_tcp) {
        configure_tcp(socket);
    }
    return std::make_unique<SocketPort>(is_tcp ? Port::Kind::stream : Port::Kind::datagram, std::move(socket),
                                        std::move(lock), std::move(destination));
}

}  // namespace

std::unique_ptr<Port> open_socket(const PortOptions& options) {
    const Address address = parse_address(options.address);
    if (address.scheme == Address::Scheme::tcp_listen && options.listener->is_open()) {
        return accept_peer(options);
    }
    addrinfo wanted{};
    wanted.ai_socktype = address.scheme == Address::Scheme::udp ? SOCK_DGRAM : SOCK_STREAM;
    addrinfo* found = nullptr;
    if (const int fault = ::getaddrinfo(address.host.c_str(), address.service.c_str(), &wanted, &found)) {
        throw IoError("cannot find the host of {}: {}", options.address, ::gai_strerror(fault));
    }
    const std::unique_ptr<addrinfo, decltype(&::freeaddrinfo)> peers(found, ::freeaddrinfo);

    int fault = 0;
    for (const addrinfo* peer = found; peer != nullptr; peer = peer->ai_next) {
        if (std::unique_ptr<Port> port = open_at(*peer, address, options, fault)) {
            return port;
        }
    }
    const char* advice = fault == EADDRINUSE
                             ? "another program has that port"
                             : "check the address, and that the program at the other end is running";
    throw IoError("cannot open {}: {}; {}", options.address, std::strerror(fault), advice);
}

}  // namespace groundpipe::link
