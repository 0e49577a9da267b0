// Computer: the commands that do something. Any other valid one only answers.
#include "base/crc.hpp"
#include "base/digest.hpp"
#include "base/error.hpp"
#include "base/hex.hpp"
#include "base/text.hpp"
#include "sim/computer.hpp"

namespace groundpipe::sim {
namespace {

using Arguments = std::vector<std::string_view>;

std::string_view argument(const Arguments& arguments, std::size_t index) {
    if (index >= arguments.size()) {
        throw InputError("argument {} is missing", index + 1);
    }
    return arguments[index];
}

std::uint64_t number(const Arguments& arguments, std::size_t index) {
    if (const auto value = parse_int<std::uint64_t>(argument(arguments, index))) {
        return *value;
    }
    throw InputError("argument {} is not a number", index + 1);
}

// Length 0 means the rest.
std::string slice(const std::string& content, std::uint64_t offset, std::uint64_t length) {
    return content.substr(std::min<std::uint64_t>(offset, content.size()),
                          length == 0 ? std::string::npos : length);
}

std::string echo_numbers(const Arguments& arguments) {
    std::string text;
    for (std::size_t index = 0; index < 3; ++index) {
        const auto value = index < arguments.size() ? parse_int<std::uint64_t>(arguments[index]) : std::nullopt;
        text +=
            fmt::format("Arg{}={}, ", index, value ? std::to_string(static_cast<std::uint32_t>(*value)) : "error2");
    }
    return text;
}

std::string answer_as_blob(std::string_view blob, std::string_view path, const std::string& content,
                           std::uint64_t offset, std::uint64_t length) {
    const std::string part = slice(content, offset, length);
    const std::string hash = to_hex(sha256(as_bytes(part)));
    if (!contains(blob, "bulk_downlink_start_v3")) {
        return fmt::format(
            R"({{"action":"bulk_downlink_start_v2","file":"{}","file_size":{},"sha256":"{}","offset":{},"length":{}}})",
            path, content.size(), hash, offset, part.size());
    }
    const std::string_view hashed = part.size() == content.size() ? "file" : "chunk";
    return fmt::format(
        R"({{"action":"bulk_downlink_start_v3","file":"{0}","file_size":{1},"offset":{2},"length":{3},"{4}_sha256":"{5}","{4}_crc16":"0x{6:04x}"}})",
        path, content.size(), offset, part.size(), hashed, uppered(hash), crc16_x25(as_bytes(part)));
}

}  // namespace

Computer::Answer Computer::execute(const cts1::Command& command) {
    try {
        dictionary::Remarks ignored;
        if (const auto faults = catalogue_.check_arguments(command, ignored);
            !faults.empty() || options_.failing.contains(command.name)) {
            throw InputError("{}", faults.empty() ? "made to fail" : faults[0]);
        }
        const Arguments arguments = command.split_arguments();
        auto answer = execute_basic(command, arguments);
        answer = answer ? answer : execute_file(command.name, arguments);
        answer = answer.value_or(Answer{0, fmt::format("SUCCESS: {} (simulated)", command.name)});
        if (command.response_file) {
            files_.write(*command.response_file, 0, answer->text, true);
        }
        return *answer;
    } catch (const Error& fault) {
        return {1, fmt::format("ERROR: {}", fault.what())};
    }
}

std::optional<Computer::Answer> Computer::execute_basic(const cts1::Command& command, const Arguments& arguments) {
    const std::string& name = command.name;
    if (name == "hello_world") {
        log("T:TCMD:INFO", "Hello, world!");
        return Answer{0, "Hello, world"};
    }
    if (name == "echo_back_args") {
        return Answer{0, fmt::format("SUCCESS: Echo Args: '{}'\n", command.arguments)};
    }
    if (name == "echo_back_uint32_args") {
        return Answer{0, echo_numbers(arguments)};
    }
    if (const auto on = cts1::sets_guard(command)) {
        memory_.guard = *on || catalogue_.dialect() == cts1::Dialect::specification;
        return Answer{0, fmt::format("{}{}", cts1::guard_answer, number(arguments, 1))};
    }
    if (name == "config_set_int_var") {
        if (iequals(trim(argument(arguments, 0)), "COMMS_beacon_interval_ms")) {
            memory_.beacon_interval = static_cast<std::uint32_t>(number(arguments, 1));
            next_beacon_ = now_ + memory_.beacon_interval;
        }
        return Answer{0, fmt::format("SUCCESS: Set config var: {} to: {}", trim(argument(arguments, 0)),
                                     number(arguments, 1))};
    }
    if (name == "log_set_sink_enabled_state" && number(arguments, 0) == 1) {
        memory_.radio_logs = number(arguments, 1) != 0;
    } else if (name == "agenda_delete_all") {
        memory_.agenda.clear();
    } else if (name == "set_system_time" || name == "get_system_time") {
        clock_offset_ = name == "set_system_time" ? number(arguments, 0) - now_ : clock_offset_;
        return Answer{0, format_time(clock())};
    } else if (name == "available_telecommands") {
        std::string list;
        for (const dictionary::Packet* packet : dictionary_.packets(dictionary::Kind::command)) {
            list += packet->name + "\n";
        }
        return Answer{0, list.empty() ? "Any name is taken." : list};
    }
    return std::nullopt;
}

std::optional<Computer::Answer> Computer::execute_file(const std::string& name, const Arguments& arguments) {
    if (name == "fs_write_file_hex") {
        std::string digits(argument(arguments, 2));
        std::erase(digits, '_');
        files_.write(arguments[0], number(arguments, 1), as_text(parse_hex(digits)));
    } else if (name == "fs_write_file_str") {
        const std::string_view text = argument(arguments, 1);
        files_.write(arguments[0], 0, text, true);
    } else if (name == "fs_delete_file") {
        files_.remove(argument(arguments, 0));
    } else if (name == "fs_read_text_file" || name == "fs_read_file_hex") {
        const std::string part =
            slice(files_.read(argument(arguments, 0)), number(arguments, 1), number(arguments, 2));
        return Answer{0, name == "fs_read_file_hex" ? to_hex(as_bytes(part)) : part};
    } else if (name == "fs_read_file_sha256_hash_json") {
        const std::string content = files_.read(argument(arguments, 0));
        const std::string part = slice(content, number(arguments, 1), number(arguments, 2));
        return Answer{
            0, fmt::format(R"({{"sha256":"{}","offset":{},"length":{},"file_size": {}}})",
                           to_hex(sha256(as_bytes(part))), number(arguments, 1), part.size(), content.size())};
    } else if (name == "comms_bulk_file_downlink_start") {
        start_transfer(argument(arguments, 0), number(arguments, 1), number(arguments, 2));
        return Answer{0, "Bulk file downlink started successfully!"};
    } else if (cts1::starts_download({name, join(arguments, ",")})) {
        const Arguments inner = split(argument(arguments, 2), ';');
        start_transfer(inner[0], number(inner, 1), number(inner, 2));
        return Answer{0, answer_as_blob(arguments[0], trim(inner[0]), files_.read(inner[0]), number(inner, 1),
                                        number(inner, 2))};
    }
    return std::nullopt;
}

// As aboard, a request ends the transfer in progress even if it then fails.
void Computer::start_transfer(std::string_view path, std::uint64_t offset, std::uint64_t length) {
    memory_.transfer.reset();
    const std::string content = files_.read(path);
    if (offset >= content.size()) {
        throw InputError("offset {} is not inside the file's {} bytes", offset, content.size());
    }
    memory_.transfer = {
        std::string(trim(path)),
        slice(content, offset, length == 0 ? cts1::max_request_size : std::min(length, cts1::max_request_size)),
        offset};
}

}  // namespace groundpipe::sim
