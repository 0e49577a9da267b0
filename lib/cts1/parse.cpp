#include "cts1/parse.hpp"

#include <algorithm>

#include "base/digest.hpp"
#include "base/error.hpp"
#include "base/hex.hpp"
#include "base/lines.hpp"
#include "base/text.hpp"

namespace groundpipe::cts1 {
namespace {

constexpr std::size_t checksum_digits = 64;

void read_timestamp(std::string_view name, std::string_view digits, Dialect dialect, Parsed& parsed) {
    const std::size_t most = dialect == Dialect::flight ? 19 : 20;
    auto& slot = name == "tssent" ? parsed.command.tssent : parsed.command.tsexec;
    slot = digits.size() <= most ? parse_int<std::uint64_t>(digits) : std::nullopt;
    if (!slot) {
        parsed.refuse(name == "tssent" ? ParserCode::bad_tssent : ParserCode::bad_tsexec,
                      fmt::format("@{}={} is not a 64-bit count of milliseconds of at most {} digits", name,
                                  quote(digits), most));
    }
}

void read_checksum(std::string_view digits, std::string_view covered, Parsed& parsed) {
    parsed.command.checksum = true;
    if (digits.size() != checksum_digits ||
        !std::all_of(digits.begin(), digits.end(), [](char c) { return hex_digit(c) >= 0; })) {
        parsed.refuse(ParserCode::malformed_checksum, "@sha256 needs 64 hex digits");
    } else if (!iequals(digits, checksum_of(covered))) {
        parsed.refuse(ParserCode::wrong_checksum, "the @sha256 checksum does not match the command");
    }
}

void read_response_file(std::string_view name, Dialect dialect, Parsed& parsed) {
    parsed.command.response_file = name;
    try {
        check_syntax({.name = "x", .response_file = parsed.command.response_file}, dialect);
    } catch (const InputError& fault) {
        parsed.refuse(ParserCode::bad_response_file, fault.what());
    }
}

void read_tags(std::string_view text, std::size_t start, Dialect dialect, Parsed& parsed) {
    const bool flight = dialect == Dialect::flight;
    const Command& command = parsed.command;
    const std::size_t end = std::min(text.find('!', start), text.size());
    for (std::size_t at = start; at < end;) {
        const std::size_t next = std::min(text.find_first_of("@#", at + 1), end);
        const std::string_view tag = text.substr(at, next - at);
        std::string_view value = tag;
        // Nothing may follow the signature, as it would not be covered.
        const std::string_view name =
            contains(tag, "=") && (flight || !parsed.signature) ? take_until(value, '=') : "";
        if ((name == "@tssent" && !command.tssent) || (name == "@tsexec" && !command.tsexec)) {
            read_timestamp(name.substr(1), value, dialect, parsed);
        } else if (name == (flight ? "@resp_fname" : "@log_filename") && !command.response_file) {
            read_response_file(value, dialect, parsed);
        } else if (name == "@sha256" && flight && !command.checksum) {
            read_checksum(value, text.substr(0, start), parsed);
        } else if (name == "#sha256") {
            parsed.signature = value;
            parsed.signed_size = at;
        } else {
            parsed.ignored.emplace_back(tag);
        }
        at = next;
    }
    if (const std::string_view after = trim(text.substr(std::min(end + 1, text.size()))); !after.empty()) {
        parsed.ignored.emplace_back(after);
    }
}

bool is_command_line(std::string_view text) {
    return text.starts_with(prefix) && text.find('!') == text.size() - 1 &&
           std::none_of(text.begin(), text.end(), is_control);
}

}  // namespace

void Parsed::refuse(ParserCode why, std::string message) {
    if (accepted() || why < code) {
        code = why;
        fault = std::move(message);
    }
}

Parsed parse(std::string_view text, Dialect dialect) {
    Parsed parsed;
    std::string_view rest = text;
    if (!consume(rest, prefix)) {
        parsed.refuse(ParserCode::no_prefix, "the command does not start with CTS1+");
        return parsed;
    }
    if (const auto ends = std::count(rest.begin(), rest.end(), '!'); ends != 1) {
        ends == 0 ? parsed.refuse(ParserCode::no_end, "the command does not end with '!'")
                  : parsed.refuse(ParserCode::two_ends, "the command has more than one '!'");
    }
    parsed.command.name = take_while(rest, is_word);
    if (parsed.command.name.empty()) {
        parsed.refuse(ParserCode::unknown_name, "the command has no name");
    }
    if (!consume(rest, "(")) {
        parsed.refuse(ParserCode::no_opening, "'(' must follow the name, which has only letters, digits and _");
    } else if (!contains(rest, ")")) {
        parsed.refuse(ParserCode::no_closing, "the arguments have no closing ')'");
    } else {
        parsed.command.arguments = take_until(rest, ')');
        read_tags(text, text.size() - rest.size(), dialect, parsed);
    }
    return parsed;
}

bool signature_matches(std::string_view text, const Parsed& parsed, ByteView key) {
    return parsed.signature &&
           equal_in_constant_time(as_bytes(*parsed.signature),
                                  as_bytes(signature_of(text.substr(0, parsed.signed_size), key)));
}

std::vector<std::string_view> find_commands(ByteView payload) {
    std::vector<std::string_view> commands;
    const std::string_view text = as_text(payload);
    for (std::size_t start = text.find(prefix), end = 0;
         start != std::string_view::npos && (end = text.find('!', start)) != std::string_view::npos;
         start = text.find(prefix, end)) {
        commands.push_back(text.substr(start, end + 1 - start));
    }
    return commands;
}

Bytes parse_message(std::string_view line) {
    if (is_command_line(line)) {
        return to_bytes(line);
    }
    if (line.starts_with(prefix)) {
        throw InputError("a CTS1 command ends at its only '!' and holds no control character");
    }
    Bytes bytes;
    if (const auto fault = try_parse_hex(line, bytes)) {
        throw InputError("neither a CTS1 command nor hex: {}", *fault);
    }
    return bytes;
}

void write_message(ByteView message, Buffer& out) {
    const std::string_view text = as_text(message);
    if (is_command_line(text) && strip_comment(text) == text && printable(text) == text) {
        out.append(text);
    } else {
        out.commit(write_hex(out.reserve(2 * message.size()), message));
    }
    out.push_back('\n');
}

}  // namespace groundpipe::cts1
