#include "cts1/catalogue.hpp"

#include <algorithm>

#include "base/digest.hpp"
#include "base/error.hpp"
#include "base/hex.hpp"
#include "base/text.hpp"
#include "dictionary/rules.hpp"

namespace groundpipe::cts1 {
namespace {

using dictionary::Item;
using dictionary::meta_value;
using dictionary::Packet;
using dictionary::Type;

constexpr std::string_view boot_agenda = "default_tcmd_agenda.txt";
constexpr std::size_t most_digits = 19;

// The firmware's number readers take no spaces, plus signs or exponents.
void check_number_form(Type type, std::string_view text) {
    std::string_view rest = text;
    if (type != Type::unsigned_int) {
        consume(rest, "-");
    }
    const std::string_view whole = take_while(rest, is_digit);
    if (type == Type::real) {
        if (whole.empty() || !(rest.empty() || (consume(rest, ".") && all_digits(rest)))) {
            throw InputError("{} is not a decimal number such as -1.5, with no exponent or spaces", quote(text));
        }
    } else if (whole.empty() || whole.size() > most_digits || !rest.empty()) {
        throw InputError("{} is not {} of 1 to 19 digits, with no spaces", quote(text),
                         type == Type::unsigned_int ? "an unsigned integer" : "an integer");
    }
}

Bytes decode_bytes(const Item& item, std::string_view text) {
    if (item.meta.contains("BASE64")) {
        if (auto bytes = parse_base64(text)) {
            return std::move(*bytes);
        }
        throw InputError("{} is not padded base64", quote(text));
    }
    std::string spaced(text);
    std::replace(spaced.begin(), spaced.end(), '_', ' ');
    Bytes bytes;
    if (const auto fault = try_parse_hex(spaced, bytes)) {
        throw InputError("{} is not hex (without 0x): {}", quote(text), *fault);
    }
    return bytes;
}

void check_size(const Item& item, std::size_t size) {
    if (item.bit_size > 0 && static_cast<std::int64_t>(size) > item.bit_size / 8) {
        throw InputError("{} bytes are over the limit of {}", size, item.bit_size / 8);
    }
}

void check_choice(const Item& item, std::string_view text, const std::vector<std::string_view>& choices) {
    // The arguments that are told apart by case are also the ones that are not trimmed aboard.
    const bool exact = iequals(meta_value(item.meta, "ENUM"), "EXACT_CASE");
    if (std::none_of(choices.begin(), choices.end(), [&](std::string_view choice) {
            return exact ? choice == text : iequals(choice, trim(text));
        })) {
        const std::string hint =
            choices.size() > 8 ? did_you_mean(trim(text), choices) : "; use one of " + join(choices, ", ");
        throw InputError("no {} {}{}", item.name == "variable" ? "setting" : "choice", quote(text),
                         hint.empty() ? "; see --describe" : hint);
    }
}

// For an argument that has passed its own checks.
dictionary::RuleArgument rule_argument(const Item& item, std::string_view text) {
    const std::string_view trimmed = trim(text);
    dictionary::RuleArgument argument{std::string(trimmed), std::string(text)};
    if (item.type == Type::block) {
        argument.value = dictionary::Block{trimmed.empty() ? "" : std::string(as_text(decode_bytes(item, text)))};
    } else if (!item.is_bytes()) {
        argument.value = dictionary::parse_value(trimmed.empty() ? "0" : trimmed);
    } else if (const auto* state = item.state_named(trimmed); state != nullptr && item.meta.contains("ENUM")) {
        argument.value = state->name;
    }
    return argument;
}

}  // namespace

Catalogue::Catalogue(dictionary::Dictionary& dictionary, Dialect dialect, bool range_check)
    : dialect_(dialect), range_check_(range_check), dictionary_(dictionary) {
    for (const Packet* packet : dictionary.packets(dictionary::Kind::command, dictionary::cts1_target)) {
        names_.push_back(packet->name);
    }
}

const Packet* Catalogue::find(std::string_view name) const {
    return dictionary_.find(dictionary::Kind::command, dictionary::cts1_target, name);
}

void Catalogue::check_shape(Parsed& parsed) const {
    const Command& command = parsed.command;
    const Packet* packet = find(command.name);
    if (packet != nullptr ? packet->name != command.name : dialect_ == Dialect::flight) {
        return parsed.refuse(ParserCode::unknown_name, fmt::format("no command {}{}", quote(command.name),
                                                                   did_you_mean(command.name, names_)));
    }
    if (dialect_ == Dialect::flight && command.arguments.size() > max_arguments_size) {
        parsed.refuse(ParserCode::arguments_too_long,
                      fmt::format("the arguments have {} characters; the limit is {}", command.arguments.size(),
                                  max_arguments_size));
    }
    if (const std::size_t count = packet != nullptr ? command.split_arguments().size() : 0;
        packet != nullptr && count != packet->items.size()) {
        const std::vector<std::string_view> wanted = packet->item_names();
        parsed.refuse(ParserCode::wrong_argument_count,
                      fmt::format("{}({}) takes {}, not {}", command.name, join(wanted, ","),
                                  count_of(wanted.size(), "argument"), count));
    }
}

void Catalogue::check_value(const Item& item, std::string_view text, dictionary::Remarks& remarks) const {
    dictionary::Value value = std::string(trim(text));
    if (trim(text).empty()) {
        if (!item.meta.contains("BLANK_OK")) {
            throw InputError("it must not be blank");
        }
    } else if (!item.is_bytes()) {
        check_number_form(item.type, text);
        value = dictionary::parse_value(text);
        if (range_check_ && !item.in_range(value)) {
            throw InputError("{}", explain_range(item, value));
        }
    } else if (!item.meta.contains("ENUM")) {
        check_size(item, item.type == Type::block ? decode_bytes(item, text).size() : text.size());
    } else if (range_check_) {
        check_choice(item, text, iequals(meta_value(item.meta, "ENUM"), "COMMANDS") ? names_ : item.state_names());
    }
    const dictionary::State* state = item.state_named(trim(text));
    remarks.add_hazards(item, state != nullptr ? state->value : value);
}

std::vector<std::string> Catalogue::check_arguments(const Command& command, dictionary::Remarks& remarks) const {
    if (contains(command.arguments, boot_agenda) ||
        (command.response_file && contains(*command.response_file, boot_agenda))) {
        remarks.hazards.push_back(fmt::format(
            "naming {} is hazardous: it runs at every boot, and a mistake in it is a boot loop", boot_agenda));
    }
    std::vector<std::string> faults;
    const Packet* packet = find(command.name);
    if (packet == nullptr) {
        return faults;
    }
    if (packet->disabled) {
        faults.push_back(command.name + ": the command is disabled");
    }
    remarks.add_hazard(*packet);
    std::string_view rest = command.arguments;
    for (const Item& item : packet->items) {
        try {
            check_value(item, take_until(rest, ','), remarks);
        } catch (const InputError& fault) {
            faults.push_back(fmt::format("{}: {}: {}", command.name, item.name, fault.what()));
        }
    }
    if (faults.empty() && !packet->rules.empty()) {
        for (const std::string& refusal : check_rules(*packet, command, remarks)) {
            faults.push_back(fmt::format("{}: {}", command.name, refusal));
        }
    }
    return faults;
}

std::vector<std::string> Catalogue::check_rules(const Packet& packet, const Command& command,
                                                dictionary::Remarks& remarks) const {
    std::vector<dictionary::RuleArgument> arguments;
    arguments.reserve(packet.items.size());
    std::string_view rest = command.arguments;
    for (const Item& item : packet.items) {
        arguments.push_back(rule_argument(item, take_until(rest, ',')));
    }
    // The rules on a write's offset are about the gap before it, and one that continues the last leaves none.
    if (command.name == "fs_write_file_hex" && arguments.size() == 3 && arguments[2].value.bytes() != nullptr) {
        const WriteEnd start{to_string(arguments[0].value), arguments[1].value.number().value_or(0)};
        if (start == last_write_end_) {
            arguments[1].value = dictionary::Integer{0};
        }
        last_write_end_ = {start.first, start.second + static_cast<double>(arguments[2].value.bytes()->size())};
    }
    return apply_rules(packet, arguments, range_check_, remarks);
}

void Catalogue::resolve_states(Command& command) const {
    const Packet* packet = find(command.name);
    if (packet == nullptr || command.split_arguments().size() != packet->items.size()) {
        return;
    }
    std::vector<std::string> values;
    std::string_view rest = command.arguments;
    for (const Item& item : packet->items) {
        const std::string_view text = take_until(rest, ',');
        const dictionary::State* state = item.meta.contains("ENUM") ? nullptr : item.state_named(text);
        values.push_back(state != nullptr ? to_string(state->value) : std::string(text));
    }
    command.arguments = join(values, ",");
}

}  // namespace groundpipe::cts1
