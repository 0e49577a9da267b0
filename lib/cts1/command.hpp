// A CTS1 telecommand:  CTS1+name(arg,arg)@tssent=N@tsexec=N@FILE_TAG=name HASH !
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/buffer.hpp"
#include "base/bytes.hpp"

namespace groundpipe::cts1 {

/// The published specification, or the firmware in orbit.
enum class Dialect { specification, flight };

inline constexpr std::string_view prefix = "CTS1+";
inline constexpr std::size_t max_wire_size = 254;
inline constexpr std::size_t max_radio_size = 215;
inline constexpr std::size_t max_arguments_size = 239;
inline constexpr std::uint64_t largest_flight_number = 9'999'999'999'999'999'999U;
inline constexpr std::size_t agenda_slots = 750;
inline constexpr std::size_t remembered_tssents = 750;

struct Command {
    std::string name;
    std::string arguments;  ///< All that stands between the parentheses.
    std::optional<std::uint64_t> tssent;
    std::optional<std::uint64_t> tsexec;
    std::optional<std::string> response_file;
    bool checksum = false;  ///< Whether it has the flight firmware's @sha256.

    [[nodiscard]] std::vector<std::string_view> split_arguments() const;
    bool operator==(const Command&) const = default;
};

/// Appends the command's text, signed unless `key` is empty.
void render(const Command& command, Dialect dialect, ByteView key, Buffer& out);
[[nodiscard]] std::string render(const Command& command, Dialect dialect, ByteView key = {});

/// Throws InputError if the argument holds a character that the dialect reserves.
void check_argument(std::string_view argument, std::size_t index, Dialect dialect);
/// Throws InputError unless the name, the arguments and the tags can be written in the dialect.
void check_syntax(const Command& command, Dialect dialect);

struct LengthRemark {
    bool fatal;  ///< Otherwise the command still fits the debug UART.
    std::string message;
};

/// What is wrong, in flight, with a command of this many characters.
[[nodiscard]] std::optional<LengthRemark> length_remark(std::size_t size);

/// The specification's signature: base64 of SHA-256(text, then key). It is not an HMAC.
[[nodiscard]] std::string signature_of(std::string_view text, ByteView key);
/// The flight firmware's checksum: hex of SHA-256 of the text through the closing parenthesis.
[[nodiscard]] std::string checksum_of(std::string_view text);

/// The command that makes the flight firmware drop a repeated tssent, and its answer.
[[nodiscard]] Command guard_command();
inline constexpr std::string_view guard_answer = "SUCCESS: Set config var: TCMD_require_unique_tssent to: ";
/// Whether the command turns the guard on or off, if it does either.
[[nodiscard]] std::optional<bool> sets_guard(const Command& command);
[[nodiscard]] bool restarts_computer(const Command& command);
[[nodiscard]] bool starts_download(const Command& command);

}  // namespace groundpipe::cts1
