#include "link/serial.hpp"

#include <fcntl.h>
#include <libserialport.h>
#include <linux/major.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <termios.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <limits>

#include "base/error.hpp"
#include "base/text.hpp"
#include "link/lock.hpp"

namespace groundpipe::link {
namespace {

using LibraryPort = std::unique_ptr<sp_port, decltype(&sp_free_port)>;

void close_and_free(sp_port* port) {
    sp_close(port);
    sp_free_port(port);
}

[[noreturn]] void fail_to_open(const std::string& address) {
    const int fault = errno;
    const char* advice =
        fault == EACCES || fault == EPERM
            ? "; join the group that owns it (usually: sudo usermod -aG dialout $USER) and log in again"
        : fault == EBUSY ? "; another program has it open"
                         : "; check the cable, and see tc-send --list-ports";
    throw IoError("cannot open {}: {}{}", address, std::strerror(fault), advice);
}

// Opening a serial device raises DTR and RTS, so the kernel's list of locks is asked first.
bool is_listed_as_locked(const struct stat& device) {
    const std::string file =
        fmt::format(" {:02x}:{:02x}:{} ", major(device.st_dev), minor(device.st_dev), device.st_ino);
    const File list(::open("/proc/locks", O_RDONLY | O_CLOEXEC), "/proc/locks");
    if (!list.is_open()) {
        return false;
    }
    const std::string locks = list.read_all(std::numeric_limits<int>::max());
    return std::ranges::any_of(
        split(locks, '\n'), [&](std::string_view line) { return contains(line, "FLOCK") && contains(line, file); });
}

// The kernel lets root open a device that another program has made exclusive.
bool is_exclusive(const File& device) {
    int exclusive = 0;
    return ::ioctl(device.fd(), TIOCGEXCL, &exclusive) == 0 && exclusive != 0;
}

// Takes the lock that terminal programs such as picocom take, and changes no setting. The result is closed if the
// device is in use: kept open, it would keep the holder's exclusive flag alive after the holder had gone.
File try_to_take(const std::string& path, const struct stat& status, const PortOptions& options) {
    if (is_listed_as_locked(status)) {
        return {};
    }
    const int fd = ::open(path.c_str(), O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (fd < 0 && errno != EBUSY) {
        fail_to_open(options.address);
    }
    File device(fd, path);
    if (!device.is_open() || is_exclusive(device) || !device.try_lock()) {
        return {};
    }
    return device;
}

// This reconfigures the device, so `device` must hold the lock. Empty for a device that libserialport refuses.
LibraryPort open_with_library(const File& device, const PortOptions& options) {
    sp_port* found = nullptr;
    if (sp_get_port_by_name(device.name().c_str(), &found) != SP_OK) {
        return {nullptr, sp_free_port};
    }
    LibraryPort library(found, sp_free_port);
    sp_return result = sp_open(found, SP_MODE_READ_WRITE);
    if (result != SP_OK && errno == EWOULDBLOCK) {
        // A version of the library that takes the same lock itself has found ours in the way.
        device.unlock();
        result = sp_open(found, SP_MODE_READ_WRITE);
    }
    if (result != SP_OK) {
        fail_to_open(options.address);
    }
    library.get_deleter() = close_and_free;
    return library;
}

bool is_pseudo_terminal(const struct stat& device) {
    const unsigned kind = major(device.st_rdev);
    const bool is_slave = kind >= UNIX98_PTY_SLAVE_MAJOR && kind < UNIX98_PTY_SLAVE_MAJOR + UNIX98_PTY_MAJOR_COUNT;
    return is_slave || kind == PTY_SLAVE_MAJOR || kind == TTYAUX_MAJOR;
}

// libserialport configures the device. Bytes go through a plain descriptor, because in version 0.1.1
// a full output queue is a write error and a hang-up reads like silence.
class SerialPort final : public Port {
public:
    SerialPort(const PortOptions& options, File lock, File device, LibraryPort library, bool exclusive)
        : Port(Kind::terminal, device.fd(), options.address, std::move(lock)),
          device_(std::move(device)),
          library_(std::move(library)),
          baud_(std::max(options.baud, 1)),
          bits_per_byte_(9 + options.stop_bits + (options.parity == Parity::none ? 0 : 1)),
          exclusive_(exclusive && ::ioctl(fd(), TIOCEXCL) == 0) {}

    ~SerialPort() override {
        discard_stalled_output();
        if (exclusive_) {
            ::ioctl(fd(), TIOCNXCL);
        }
    }

    // The queue can be empty while the UART still shifts out its last bytes. tcdrain would wait for those, but for
    // ever if they never leave. So the UART is asked, and one that cannot say is given the time that they take.
    bool drained() override {
        const std::optional<int> waiting = queued();
        if (!waiting) {
            fail();
        }
        if (*waiting > 0) {
            last_byte_due_ =
                std::max(last_byte_due_, steady_clock() + time_to_send(std::min(*waiting, largest_fifo)));
            return false;
        }
        return uart_is_empty().value_or(steady_clock() >= last_byte_due_);
    }

private:
    static constexpr int largest_fifo = 256;

    [[nodiscard]] Millis time_to_send(int bytes) const { return bytes * bits_per_byte_ * 1000 / baud_; }

    [[nodiscard]] std::optional<int> queued() const {
        int waiting = 0;
        return ::ioctl(fd(), TIOCOUTQ, &waiting) == 0 ? std::optional(waiting) : std::nullopt;
    }

    [[nodiscard]] std::optional<bool> uart_is_empty() const {
        int status = 0;
        if (::ioctl(fd(), TIOCSERGETLSR, &status) != 0) {
            return std::nullopt;
        }
        return (status & TIOCSER_TEMT) != 0;
    }

    [[nodiscard]] bool has_output() const { return queued().value_or(0) > 0 || !uart_is_empty().value_or(true); }

    // The kernel's close waits 30 s for bytes that will not leave.
    void discard_stalled_output() const {
        constexpr Millis margin = 100;
        constexpr Millis longest_wait = 2000;
        const Millis needed = time_to_send(queued().value_or(0) + largest_fifo) + margin;
        const Millis deadline = steady_clock() + std::min(needed, longest_wait);
        while (has_output()) {
            if (steady_clock() >= deadline) {
                ::tcflush(fd(), TCOFLUSH);
                return;
            }
            ::usleep(1000);
        }
    }

    File device_;
    LibraryPort library_;
    int baud_;
    Millis bits_per_byte_;
    bool exclusive_;
    Millis last_byte_due_ = 0;
};

void configure(sp_port* port, const PortOptions& options) {
    constexpr std::array parities{SP_PARITY_NONE, SP_PARITY_EVEN, SP_PARITY_ODD};
    const auto parity = static_cast<std::size_t>(options.parity);
    if (sp_set_baudrate(port, options.baud) != SP_OK || sp_set_bits(port, 8) != SP_OK ||
        sp_set_parity(port, parities.at(parity)) != SP_OK || sp_set_stopbits(port, options.stop_bits) != SP_OK ||
        sp_set_flowcontrol(port, options.rts_cts ? SP_FLOWCONTROL_RTSCTS : SP_FLOWCONTROL_NONE) != SP_OK) {
        throw IoError("{} does not take {} baud, 8{}{}{}; try another --baud", options.address, options.baud,
                      "NEO"[parity], options.stop_bits, options.rts_cts ? " with RTS/CTS" : "");
    }
}

tcflag_t line_flags(const PortOptions& options) {
    const tcflag_t parity = options.parity == Parity::odd ? PARENB | PARODD : PARENB;
    return (options.parity == Parity::none ? 0 : parity) | (options.stop_bits == 2 ? CSTOPB : 0) |
           (options.rts_cts ? CRTSCTS : 0);
}

// A driver leaves out in silence what it cannot do.
void check_line(int fd, const PortOptions& options) {
    termios settings{};
    const tcflag_t wanted = line_flags(options);
    if (wanted != 0 && (::tcgetattr(fd, &settings) != 0 || (settings.c_cflag & wanted) != wanted)) {
        throw IoError("{} cannot do the parity, stop bits or flow control that are asked for", options.address);
    }
}

// libserialport sets HUPCL, which drops DTR at close and so resets some boards.
void make_raw_and_keep_dtr(int fd, const PortOptions& options, bool set_speed) {
    termios settings{};
    if (::tcgetattr(fd, &settings) != 0) {
        throw IoError("{} is not a serial port; see tc-send --list-ports", options.address);
    }
    ::cfmakeraw(&settings);
    settings.c_cflag = (settings.c_cflag | CLOCAL | CREAD) & ~tcflag_t{HUPCL | CRTSCTS | CSTOPB | PARODD | CMSPAR};
    // A pseudo-terminal refuses PARENB, and libserialport sets it for a device.
    settings.c_cflag |= line_flags(options) & ~tcflag_t{PARENB};
    settings.c_iflag &= ~tcflag_t{IXOFF | IXANY};
    if (set_speed && ::cfsetspeed(&settings, options.baud) != 0) {
        throw UsageError("{} is not a standard baud rate", options.baud);
    }
    if (::tcsetattr(fd, TCSANOW, &settings) != 0) {
        throw_errno("cannot configure " + options.address);
    }
}

}  // namespace

std::unique_ptr<Port> open_serial(const PortOptions& options) {
    struct stat device{};
    if (::stat(options.address.c_str(), &device) != 0) {
        fail_to_open(options.address);
    }
    if (!S_ISCHR(device.st_mode)) {
        throw IoError("{} is not a serial port; see tc-send --list-ports", options.address);
    }
    File lock = lock_port(options, fmt::format("{}:{}", device.st_dev, device.st_rdev));

    // libserialport knows a device only by its own name, not by a link such as /dev/serial/by-id/...
    const std::string path = std::filesystem::canonical(options.address);
    File file;
    wait_for_lock(options, [&] {
        file = try_to_take(path, device, options);
        return file.is_open();
    });
    LibraryPort library = open_with_library(file, options);
    make_raw_and_keep_dtr(file.fd(), options, !library);
    if (library) {
        configure(library.get(), options);
    }
    if (!is_pseudo_terminal(device)) {
        check_line(file.fd(), options);
    }
    // A pseudo-terminal stays exclusive for as long as its master is open, so a killed tool would leave it
    // unusable.
    const bool exclusive = library || !is_pseudo_terminal(device);
    return std::make_unique<SerialPort>(options, std::move(lock), std::move(file), std::move(library), exclusive);
}

std::vector<SerialDevice> list_serial_devices() {
    std::vector<SerialDevice> devices;
    sp_port** ports = nullptr;
    if (sp_list_ports(&ports) != SP_OK) {
        if (!path_exists("/sys/class/tty")) {
            return devices;
        }
        throw_errno("cannot list the serial ports");
    }
    for (sp_port** port = ports; *port != nullptr; ++port) {
        const char* description = sp_get_port_description(*port);
        devices.push_back({sp_get_port_name(*port), description != nullptr ? description : ""});
    }
    sp_free_port_list(ports);
    return devices;
}

}  // namespace groundpipe::link
