// What the downlink decodes to. A record refers to the bytes that it came from and lasts as long as its callback.
#pragma once

#include <functional>
#include <string>
#include <variant>

#include "base/time.hpp"
#include "capture/origin.hpp"
#include "cts1/packet.hpp"

namespace groundpipe::cts1 {

using Origin = capture::Origin;

struct Response {
    std::uint64_t tssent = 0;
    std::optional<unsigned> code;
    std::optional<unsigned> duration_ms;
    unsigned parts = 1;
    unsigned part = 0;  ///< Its number, if this is one packet and not a reassembled response.
    std::vector<unsigned> missing;
    std::string_view text;
    /// Only the debug UART names the command, and shows whether it ran from the agenda.
    std::string_view command;
    bool scheduled = false;

    /// Whether this is one packet of several.
    [[nodiscard]] bool is_part() const { return part != 0 && parts > 1; }
};

struct Log {
    std::string_view text;
    /// The rest is set if the line has the usual prefix.
    bool parsed = false;
    std::uint64_t time = 0;
    std::string_view time_source;
    std::string_view context;
    std::string_view system;
    std::string_view severity;
    std::string_view message;
};

struct FileChunk {
    Layout layout = Layout::sequenced;
    bool layout_guessed = false;
    unsigned seq = 0;
    unsigned total = 0;
    std::uint32_t offset = 0;
    ByteView data;
};

/// A beacon of any type, or a GNSS sample, from its type byte. Definition files give the fields.
struct Beacon {
    ByteView bytes;

    [[nodiscard]] PacketType type() const { return PacketType{bytes[0]}; }
    /// The computer's uptime, unless the layout is unknown or the beacon is a stored one, hours old.
    [[nodiscard]] std::optional<std::uint32_t> live_uptime() const;
    /// How long ago the computer last heard a command. Only for a beacon that has a live_uptime.
    [[nodiscard]] std::uint32_t since_last_uplink() const;
    [[nodiscard]] bool stored() const;
    /// When the satellite's clock, or for a GNSS sample the receiver's, says it was made.
    [[nodiscard]] std::optional<std::uint64_t> time() const;
    /// Whether a GNSS sample has NovAtel's sync bytes and a good CRC of its own.
    [[nodiscard]] bool gnss_log_intact() const;
};

struct Unknown {
    ByteView bytes;
};

struct Damage {
    std::string cause;
    ByteView bytes;
};

enum class Crc { unknown, ok, absent };

struct Record {
    std::variant<Response, Log, FileChunk, Beacon, Unknown, Damage> body;
    Origin origin;
    std::optional<std::uint32_t> csp;
    Crc crc = Crc::unknown;
};

using RecordHandler = std::function<void(const Record&)>;

/// `TIME [C:SYSTEM:SEVERITY]: message`, without its line ending.
[[nodiscard]] Log parse_log(std::string_view line);

}  // namespace groundpipe::cts1
