#include "dictionary/built_in.hpp"

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "base/json_reader.hpp"
#include "base/json_writer.hpp"
#include "base/text.hpp"
#include "dictionary/builder.hpp"
#include "dictionary/locations.hpp"

namespace groundpipe::dictionary {
namespace {

using Micros = std::int64_t;
constexpr double micros_a_second = 1e6;

struct Call {
    const RubyConversion& conversion;
    const Value& value;
    Instance& instance;

    [[nodiscard]] std::string argument(std::size_t index) const {
        const bool is_given = index < conversion.klass.size() && !means_none(conversion.klass[index]);
        return is_given ? conversion.klass[index] : "";
    }
};

Integer integer_of(const Value& value) {
    if (value.as<Integer>() == nullptr) {
        throw InputError("{} is not an integer", quote(to_string(value)));
    }
    return *value.as<Integer>();
}

double number_in(const Call& call, std::size_t name_at, std::size_t form_at) {
    if (call.argument(name_at).empty()) {
        return 0;
    }
    const Item& item = call.instance.packet().item(call.argument(name_at));
    const Value value =
        call.instance.read(item, iequals(call.argument(form_at), "CONVERTED") ? Form::converted : Form::raw);
    if (!value.number()) {
        throw InputError("{} is not a number", item.name);
    }
    return *value.number();
}

Micros unix_time(const Call& call) {
    const double seconds = number_in(call, 1, 3);
    const double micros = (seconds - std::floor(seconds)) * micros_a_second + number_in(call, 2, 4);
    const double all = std::floor(seconds) + micros / micros_a_second;
    const bool is_time = all >= 0 && all < static_cast<double>(latest_time) / 1000 && std::abs(micros) < 1e17;
    if (!is_time) {
        throw InputError("{} s is not a time from 1970 to 9999", all);
    }
    return std::max<Micros>(0, std::llround(std::floor(seconds)) * 1'000'000 + std::llround(micros));
}

Micros received_time(Instance& instance) { return instance.received_time() * 1000; }

Micros packet_time(Instance& instance) {
    const Item* item = instance.packet().find("PACKET_TIME");
    if (item == nullptr) {
        return received_time(instance);
    }
    const std::string text = to_string(instance.read(*item, Form::converted));
    const std::optional<Millis> time = parse_iso_time(text);
    if (!time) {
        throw InputError("PACKET_TIME is {}, which is not a time", quote(text));
    }
    return *time * 1000 +
           parse_int<Micros>(text.size() == time_text_size + 3 ? text.substr(time_text_size - 1, 3) : "")
               .value_or(0);
}

Value as_time(Micros time) {
    return fmt::format("{}{:03}Z", format_time(time / 1000).substr(0, time_text_size - 1), time % 1000);
}

Value as_seconds(Micros time) { return static_cast<double>(time) / micros_a_second; }

Value as_formatted(Micros time) {
    std::string text = format_time(time / 1000).substr(0, time_text_size - 1);
    std::ranges::replace(text, '-', '/');
    std::ranges::replace(text, 'T', ' ');
    return text;
}

Value read_address(const Call& call) {
    const auto word = static_cast<std::uint32_t>(integer_of(call.value));
    return fmt::format("{}.{}.{}.{}", word >> 24U, (word >> 16U) & 0xFFU, (word >> 8U) & 0xFFU, word & 0xFFU);
}

Value write_address(const Call& call) {
    const std::string text = to_string(call.value);
    const std::vector<std::string_view> parts = split(text, '.');
    Integer word = 0;
    for (const std::string_view part : parts) {
        const std::optional<std::uint8_t> byte = parse_int<std::uint8_t>(part);
        // Ruby would take 010 for octal.
        if (parts.size() != 4 || !byte || (part.size() > 1 && part[0] == '0')) {
            throw InputError("{} is not an address such as 127.0.0.1", quote(text));
        }
        word = word * 256 + *byte;
    }
    return word;
}

Value reverse_bits(const Call& call) {
    Integer rest = integer_of(call.value);
    Integer reversed = 0;
    for (std::uint64_t bits = parse_number(call.argument(2), 1, 64); bits > 0; --bits) {
        reversed = reversed * 2 + (rest & 1);
        rest >>= 1U;
    }
    return reversed;
}

// As pairs of a name and a value.
Value read_object(const Call& call) {
    if (call.value.bytes() == nullptr) {
        throw InputError("object_read needs a BLOCK");
    }
    Instance object = call.instance.inner(*call.conversion.object, to_bytes(*call.value.bytes()));
    Array pairs;
    for (const Item& item : object.packet().items) {
        pairs.emplace_back(Array{item.name, item.obfuscated ? Value() : object.read(item, Form::converted)});
    }
    return pairs;
}

Value value_of(const JsonValue& json) {
    if (json.get<std::string_view>()) {
        return std::string(json.text());
    }
    Buffer text;
    JsonWriter writer(text);
    json.write(writer);
    return parse_value(text.view().substr(0, text.size() - 1));
}

Value write_object(const Call& call) {
    const Packet& packet = *call.conversion.object;
    const std::string text = to_string(call.value);
    JsonParser parser;
    const JsonValue* given = parser.parse_object(text.empty() ? "{}" : text);
    if (given == nullptr) {
        throw InputError(R"({} is not a JSON object, such as {{"NAME": 1}})", quote(text));
    }
    Instance object = call.instance.inner(packet, Bytes(packet.size()));
    for (const Item* item : packet.by_offset()) {
        write_default(*item, object);
    }
    for (const JsonValue& member : given->children) {
        const Item& item = packet.item(member.key);
        const State* state = item.state_named(member.text());
        object.write(item, state != nullptr ? state->value : value_of(member));
    }
    return Block{std::string(as_text(object.bytes()))};
}

struct BuiltIn {
    std::string_view name;
    std::size_t fewest_arguments;
    Value (*apply)(const Call&);
};

constexpr std::array<BuiltIn, 13> built_ins{{
    {"unix_time", 1, [](const Call& call) { return as_time(unix_time(call)); }},
    {"unix_time_seconds", 1, [](const Call& call) { return as_seconds(unix_time(call)); }},
    {"unix_time_formatted", 1, [](const Call& call) { return as_formatted(unix_time(call)); }},
    {"received_time_seconds", 0, [](const Call& call) { return as_seconds(received_time(call.instance)); }},
    {"received_time_formatted", 0, [](const Call& call) { return as_formatted(received_time(call.instance)); }},
    {"packet_time_seconds", 0, [](const Call& call) { return as_seconds(packet_time(call.instance)); }},
    {"packet_time_formatted", 0, [](const Call& call) { return as_formatted(packet_time(call.instance)); }},
    {"received_count", 0, [](const Call& call) { return Value(Integer{call.instance.count}); }},
    {"ip_read", 0, read_address},
    {"ip_write", 0, write_address},
    {"bit_reverse", 2, reverse_bits},
    {"object_read", 3, read_object},
    {"object_write", 3, write_object},
}};

constexpr std::array<std::pair<std::string_view, std::string_view>, 5> reserved_items{{
    {"PACKET_TIMESECONDS", "packet_time_seconds"},
    {"PACKET_TIMEFORMATTED", "packet_time_formatted"},
    {"RECEIVED_TIMESECONDS", "received_time_seconds"},
    {"RECEIVED_TIMEFORMATTED", "received_time_formatted"},
    {"RECEIVED_COUNT", "received_count"},
}};

// ip_read, for ip_read_conversion.rb or openc3/conversions/ip_read_conversion.py.
std::string_view short_name(std::string_view file) {
    const bool is_of_cosmos = consume(file, "openc3/conversions/") || consume(file, "cosmos/conversions/");
    const std::string_view stem = take_until(file, '.');
    const std::string_view ending = "_conversion";
    const bool may_be_ours = stem.ends_with(ending) && (is_of_cosmos || !contains(stem, "/"));
    return may_be_ours ? stem.substr(0, stem.size() - ending.size()) : "";
}

std::vector<double> numbers_in(const std::vector<std::string>& klass, std::size_t fewest) {
    std::vector<double> numbers;
    for (const std::string& word : std::span(klass).subspan(1)) {
        const std::optional<double> number = parse_value(word).number();
        if (!number) {
            throw InputError("{} is not a number", quote(word));
        }
        numbers.push_back(*number);
    }
    if (numbers.size() < fewest) {
        throw InputError("{} needs its coefficients", klass[0]);
    }
    return numbers;
}

}  // namespace

Conversion resolve_built_in(RubyConversion conversion) {
    const std::vector<std::string>& klass = conversion.klass;
    const std::string_view name = short_name(klass.at(0));
    // Under COSMOS 4 these keep to the Ruby classes, whose times have milliseconds.
    const bool is_left_to_ruby =
        !conversion.scope.is_openc3 && (name.starts_with("unix_time") || name == "polynomial" || name == "generic");
    if (name.empty() || is_left_to_ruby || !find_script(conversion.scope, klass[0]).empty()) {
        return conversion;
    }
    if (name == "polynomial") {
        return Polynomial{numbers_in(klass, 1)};
    }
    if (name == "segmented_polynomial") {
        const std::vector<double> numbers = numbers_in(klass, 2);
        return SegmentedPolynomial{{{numbers[0], {numbers.begin() + 1, numbers.end()}}}};
    }
    if (name == "processor") {
        conversion.refusal =
            fmt::format("it needs the PROCESSOR {}, which is not run", klass.size() > 1 ? klass[1] : "");
    } else if (const auto* found = std::ranges::find(built_ins, name, &BuiltIn::name); found != built_ins.end()) {
        if (klass.size() <= found->fewest_arguments) {
            throw InputError("{} needs {}", klass[0], count_of(found->fewest_arguments, "argument"));
        }
        conversion.built_in = name;
    }
    return conversion;
}

Value apply_built_in(const RubyConversion& conversion, const Value& value, Instance& instance) {
    return std::ranges::find(built_ins, conversion.built_in, &BuiltIn::name)->apply({conversion, value, instance});
}

bool is_reserved_item(std::string_view name) {
    return std::ranges::any_of(reserved_items, [&](const auto& each) { return iequals(each.first, name); });
}

Value read_reserved_item(std::string_view name, Instance& instance) {
    const auto* found =
        std::ranges::find_if(reserved_items, [&](const auto& each) { return iequals(each.first, name); });
    return apply_built_in({.built_in = std::string(found->second)}, {}, instance);
}

}  // namespace groundpipe::dictionary
