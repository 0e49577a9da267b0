#pragma once

#include "link/port.hpp"

namespace groundpipe::link {

/// Opens a device raw, with eight data bits: through libserialport, or through termios for the
/// pseudo-terminals that libserialport refuses.
[[nodiscard]] std::unique_ptr<Port> open_serial(const PortOptions& options);

struct SerialDevice {
    std::string path;
    std::string description;
};

/// The machine's serial devices.
[[nodiscard]] std::vector<SerialDevice> list_serial_devices();

}  // namespace groundpipe::link
