// What detection asks about packets when nobody has named the layers. The readers know no satellite: the default
// mission's code answers these, and also reads Format::uart, which is its debug console.
#pragma once

#include "capture/formats.hpp"
#include "capture/sighting.hpp"

namespace groundpipe::capture::landmarks {

/// The bytes that open each of its packets.
[[nodiscard]] std::string_view header();
[[nodiscard]] inline bool has_header(ByteView packet) { return as_text(packet).starts_with(header()); }
/// Whether the bytes hold the start of a KISS frame with that header.
[[nodiscard]] bool has_header_in_kiss(std::string_view bytes);

/// Whether a payload of this size that opens with these bytes is one of its packets without the header.
[[nodiscard]] Verdict is_bare_packet(ByteView opening, std::size_t size);

/// Whether a line of its console has a time that noise has changed.
[[nodiscard]] bool is_garbled_console_line(std::string_view line);
/// Reads its console, and takes a line for damage if it is plainly noise.
[[nodiscard]] std::unique_ptr<LineFormat> make_wary_console(const Listener& listener);

}  // namespace groundpipe::capture::landmarks
