#include "link/serial.hpp"

#include <fcntl.h>
#include <libserialport.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <termios.h>

#include <filesystem>

#include "base/error.hpp"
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

// libserialport opens and configures the device. Bytes go through its descriptor, because in version 0.1.1
// a full output queue is a write error and a hang-up reads like silence.
class SerialPort final : public Port {
public:
    SerialPort(int fd, std::string name, File lock, LibraryPort library, File plain)
        : Port(Kind::terminal, fd, std::move(name), std::move(lock)),
          library_(std::move(library)),
          plain_(std::move(plain)) {}

    bool drained() override {
        // The queue can be empty while the UART still shifts out its last bytes.
        if (!Port::drained()) {
            return false;
        }
        if (::tcdrain(fd()) != 0 && errno != EINTR) {
            fail();
        }
        return true;
    }

private:
    LibraryPort library_;
    File plain_;
};

void configure(sp_port* port, const PortOptions& options) {
    if (sp_set_baudrate(port, options.baud) != SP_OK || sp_set_bits(port, 8) != SP_OK ||
        sp_set_parity(port, SP_PARITY_NONE) != SP_OK || sp_set_stopbits(port, 1) != SP_OK ||
        sp_set_flowcontrol(port, SP_FLOWCONTROL_NONE) != SP_OK) {
        throw IoError("{} does not take {} baud, 8N1; try another --baud", options.address, options.baud);
    }
}

// libserialport sets HUPCL, which drops DTR at close and so resets some boards.
void make_raw_and_keep_dtr(int fd, const PortOptions& options, bool set_speed) {
    termios settings{};
    if (::tcgetattr(fd, &settings) != 0) {
        throw IoError("{} is not a serial port; see tc-send --list-ports", options.address);
    }
    ::cfmakeraw(&settings);
    settings.c_cflag = (settings.c_cflag | CLOCAL | CREAD) & ~tcflag_t{HUPCL | CRTSCTS | CSTOPB};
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
    LibraryPort library(nullptr, sp_free_port);
    File plain;
    int fd = -1;
    if (sp_port* found = nullptr; sp_get_port_by_name(path.c_str(), &found) == SP_OK) {
        library.reset(found);
        if (sp_open(found, SP_MODE_READ_WRITE) != SP_OK) {
            fail_to_open(options.address);
        }
        library.get_deleter() = close_and_free;
        sp_get_port_handle(found, &fd);
    } else {
        fd = ::open(path.c_str(), O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
        if (fd < 0) {
            fail_to_open(options.address);
        }
        plain = File(fd, path);
    }
    if (library) {
        make_raw_and_keep_dtr(fd, options, false);
    }
    // Terminal programs such as picocom take this lock.
    wait_for_lock(options, [&] { return ::flock(fd, LOCK_EX | LOCK_NB) == 0; });
    library ? configure(library.get(), options) : make_raw_and_keep_dtr(fd, options, true);
    return std::make_unique<SerialPort>(fd, options.address, std::move(lock), std::move(library), std::move(plain));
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
