// The time that a terminal program writes before each line of the debug UART.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace groundpipe::capture {

/// A log line, a fence or a packet dump, with nothing before it.
[[nodiscard]] bool is_firmware_line(std::string_view line);

/// The length of the stamp, if the line is a stamp and then one of the firmware's.
[[nodiscard]] std::optional<std::size_t> stamp_before_firmware_line(std::string_view line);

/// A response's text may itself open with a time. So the firmware's own lines show what form the stamps have,
/// and other lines lose only one stamp of that form.
class StampRemover {
public:
    /// Learns from the line, so it is not for the text of a response.
    [[nodiscard]] std::string_view remove(std::string_view line);
    [[nodiscard]] std::string_view remove_known(std::string_view line) const;
    [[nodiscard]] bool knows_form() const { return !example_.empty(); }

private:
    std::string example_;
    bool has_bare_lines_ = false;  ///< One of the firmware's has come without a stamp.
};

}  // namespace groundpipe::capture
