#pragma once

#include "cts1/command.hpp"

namespace groundpipe::cts1 {

/// The numbers that the flight parser logs as "Error parsing telecommand: N".
enum class ParserCode {
    accepted = 0,
    no_prefix = 20,
    two_ends = 25,
    no_end = 26,
    unknown_name = 30,
    no_opening = 50,
    no_closing = 60,
    bad_tssent = 70,
    bad_tsexec = 80,
    malformed_checksum = 100,
    wrong_checksum = 110,
    bad_response_file = 115,
    arguments_too_long = 120,
    wrong_argument_count = 130,
};

struct Parsed {
    /// As much as could be read.
    Command command;
    ParserCode code = ParserCode::accepted;
    std::string fault;
    /// Text after the arguments that is no tag of this dialect. The flight computer passes over it.
    std::vector<std::string> ignored;
    std::optional<std::string> signature;
    /// The length of the text that the signature covers.
    std::size_t signed_size = 0;

    [[nodiscard]] bool accepted() const { return code == ParserCode::accepted; }
    /// Keeps the fault that the flight parser would meet first.
    void refuse(ParserCode why, std::string message);
};

/// Reads a built command. Whether its name and its number of arguments exist is left to the caller.
[[nodiscard]] Parsed parse(std::string_view text, Dialect dialect);

/// Compares in constant time.
[[nodiscard]] bool signature_matches(std::string_view text, const Parsed& parsed, ByteView key);

/// The commands inside a payload, each from its prefix through its `!`.
[[nodiscard]] std::vector<std::string_view> find_commands(ByteView payload);

/// A line of an uplink pipe, without its comment: a command as its text, anything else as hex. Throws InputError.
[[nodiscard]] Bytes parse_message(std::string_view line);
void write_message(ByteView message, Buffer& out);

}  // namespace groundpipe::cts1
