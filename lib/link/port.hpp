// A serial device, a pseudo-terminal, TCP or UDP, behind one interface that never blocks.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/bytes.hpp"
#include "base/file.hpp"

namespace groundpipe::link {

enum class Parity { none, even, odd };

struct PortOptions {
    std::string address;  ///< A device, or one of open_socket's forms.
    int baud = 115200;
    Millis wait_for_lock = 0;
    /// For a tool that only listens: UDP binds the address instead of sending to it, and sockets are not locked.
    bool receive_only = false;

    Parity parity = Parity::none;
    int stop_bits = 1;
    bool rts_cts = false;

    /// How long a listening port waits for a peer to connect.
    Millis wait_for_peer = 30'000;
    /// The listening socket stays here, so that a peer is not refused between two openings.
    std::shared_ptr<File> listener = std::make_shared<File>();
};

/// Every method throws IoError when the port has failed or gone.
class Port {
public:
    enum class Kind { terminal, stream, datagram };

    Port(const Port&) = delete;
    Port& operator=(const Port&) = delete;
    virtual ~Port() = default;

    [[nodiscard]] int fd() const { return fd_; }
    [[nodiscard]] Kind kind() const { return kind_; }
    [[nodiscard]] const std::string& name() const { return name_; }

    /// What has arrived, which may be nothing; no value once a TCP peer has closed in good order.
    /// Valid until the next call.
    [[nodiscard]] std::optional<ByteView> read();

    /// Writes what the port will take now, and returns how many bytes that was.
    [[nodiscard]] std::size_t write(ByteView bytes);

    /// Whether everything written has left this machine.
    [[nodiscard]] virtual bool drained();

protected:
    Port(Kind kind, int fd, std::string name, File lock);

    [[noreturn]] void fail() const;
    /// The socket address that datagrams go to, if the socket is not connected to it.
    void send_to(Bytes address) { destination_ = std::move(address); }

private:
    Kind kind_;
    int fd_;  // owned by the derived class
    std::string name_;
    File lock_;
    Bytes buffer_;
    Bytes destination_;
};

/// Opens a port and locks it against other senders. Throws UsageError for a malformed address, else IoError.
[[nodiscard]] std::unique_ptr<Port> open_port(const PortOptions& options);

}  // namespace groundpipe::link
