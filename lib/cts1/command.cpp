#include "cts1/command.hpp"

#include <algorithm>
#include <array>

#include "base/decimal.hpp"
#include "base/digest.hpp"
#include "base/error.hpp"
#include "base/hex.hpp"
#include "base/text.hpp"

namespace groundpipe::cts1 {
namespace {

constexpr std::string_view guard_setting = "TCMD_require_unique_tssent";

constexpr std::array<bool, 256> refused_in(std::string_view reserved) {
    std::array<bool, 256> table{};
    for (std::size_t byte = 0; byte < table.size(); ++byte) {
        table[byte] =
            is_control(static_cast<char>(byte)) || reserved.find(static_cast<char>(byte)) != std::string_view::npos;
    }
    return table;
}

// Why `text` cannot stand in a command, or "".
std::string refusal(std::string_view text, Dialect dialect) {
    static constexpr std::array tables{refused_in("+!@#(),=:"), refused_in(",)!")};
    unsigned all = 0;
    for (const std::uint8_t byte : as_bytes(text)) {
        if (tables[static_cast<int>(dialect)][byte]) {
            const auto c = static_cast<char>(byte);
            return fmt::format("holds the {} character {}", is_control(c) ? "control" : "reserved", quote({&c, 1}));
        }
        all |= byte;
    }
    return all < 0x80 || is_utf8(text) ? "" : "is not UTF-8; save the file with that encoding";
}

void append_tag(Buffer& out, std::string_view tag, const std::optional<std::uint64_t>& value) {
    if (value) {
        out.append(tag);
        out.commit(write_decimal(out.reserve(decimal_room), *value));
    }
}

void check_response_file(const std::string& name, Dialect dialect) {
    const std::size_t longest = dialect == Dialect::flight ? 63 : 31;
    if (name.empty() || name.size() > longest) {
        throw InputError("the response file's name has {} characters; the limit is 1 to {}", name.size(), longest);
    }
    if (dialect == Dialect::flight && !std::all_of(name.begin(), name.end(), [](char c) {
            return is_word(c) || c == '.' || c == '/' || c == '-';
        })) {
        throw InputError("the response file's name {} may hold only A-Z a-z 0-9 _ . / -", quote(name));
    }
    if (const std::string why = refusal(name, dialect); !why.empty()) {
        throw InputError("the response file's name {}", why);
    }
}

}  // namespace

std::vector<std::string_view> Command::split_arguments() const {
    return arguments.empty() ? std::vector<std::string_view>{} : split(arguments, ',');
}

void render(const Command& command, Dialect dialect, ByteView key, Buffer& out) {
    const std::size_t start = out.size();
    out.append(prefix);
    out.append(command.name);
    out.push_back('(');
    out.append(command.arguments);
    out.push_back(')');
    const std::string checksum = command.checksum ? checksum_of(out.view().substr(start)) : "";
    append_tag(out, "@tssent=", command.tssent);
    append_tag(out, "@tsexec=", command.tsexec);
    if (command.response_file) {
        out.append(dialect == Dialect::flight ? "@resp_fname=" : "@log_filename=");
        out.append(*command.response_file);
    }
    if (command.checksum) {
        out.append("@sha256=");
        out.append(checksum);
    }
    if (!key.empty()) {
        const std::string signature = signature_of(out.view().substr(start), key);
        out.append("#sha256=");
        out.append(signature);
    }
    out.push_back('!');
}

std::string render(const Command& command, Dialect dialect, ByteView key) {
    Buffer out;
    render(command, dialect, key, out);
    return std::string(out.view());
}

void check_argument(std::string_view argument, std::size_t index, Dialect dialect) {
    if (const std::string why = refusal(argument, dialect); !why.empty()) {
        throw InputError("argument {} {}", index + 1, why);
    }
}

void check_syntax(const Command& command, Dialect dialect) {
    if (command.name.empty() || !std::all_of(command.name.begin(), command.name.end(), is_word)) {
        throw InputError("{} is not a command name, which has only letters, digits and _", quote(command.name));
    }
    std::string_view rest = command.arguments;
    for (std::size_t index = 0; !rest.empty(); ++index) {
        check_argument(take_until(rest, ','), index, dialect);
    }
    if (command.response_file) {
        check_response_file(*command.response_file, dialect);
    }
    if (dialect == Dialect::flight && std::max(command.tssent, command.tsexec) > largest_flight_number) {
        throw InputError("a timestamp has 20 digits; the flight computer reads at most 19");
    }
}

std::optional<LengthRemark> length_remark(std::size_t size) {
    if (size <= max_radio_size) {
        return std::nullopt;
    }
    const bool fatal = size > max_wire_size;
    return LengthRemark{fatal,
                        fmt::format("the command has {} characters, too long for the {}, whose limit is {}", size,
                                    fatal ? "flight computer" : "radio", fatal ? max_wire_size : max_radio_size)};
}

std::string signature_of(std::string_view text, ByteView key) { return to_base64(sha256(as_bytes(text), key)); }

std::string checksum_of(std::string_view text) { return to_hex(sha256(as_bytes(text))); }

Command guard_command() { return {"config_set_int_var", std::string(guard_setting) + ",1"}; }

std::optional<bool> sets_guard(const Command& command) {
    std::string_view value = command.arguments;
    if (command.name != "config_set_int_var" || !iequals(trim(take_until(value, ',')), guard_setting)) {
        return std::nullopt;
    }
    return parse_int<std::uint64_t>(trim(value)).value_or(0) != 0;
}

bool restarts_computer(const Command& command) {
    return command.name == "reboot" || command.name == "eps_system_reset" ||
           command.name == "stm32_internal_flash_set_active_flash_bank";
}

bool starts_download(const Command& command) {
    return command.name == "comms_bulk_file_downlink_start" ||
           (command.name == "exec_blob_from_fs" && contains(command.arguments, "bulk_downlink_start"));
}

}  // namespace groundpipe::cts1
