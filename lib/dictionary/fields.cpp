#include "dictionary/fields.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "base/error.hpp"
#include "base/text.hpp"
#include "dictionary/packing.hpp"

namespace groundpipe::dictionary {
namespace {

constexpr std::size_t block = 48;

// With the comma that follows it.
struct SmallNumber {
    std::array<char, 4> text;
    std::uint8_t size;
};

constexpr auto small_numbers = [] {
    std::array<SmallNumber, 256> table{};
    for (unsigned value = 0; value < table.size(); ++value) {
        SmallNumber& number = table[value];
        for (const unsigned place : {100, 10, 1}) {
            if (value >= place || place == 1) {
                number.text[number.size++] = static_cast<char>('0' + value / place % 10);
            }
        }
        number.text[number.size++] = ',';
    }
    return table;
}();

FieldWriter::Snippet snippet_of(std::string_view json) {
    return {std::string(json).append(block - json.size() % block, ' '), json.size()};
}

char* copy_blocks(char* out, const FieldWriter::Snippet& snippet) {
    std::size_t done = 0;
    do {
        std::memcpy(out + done, &snippet.padded[done], block);
    } while ((done += block) < snippet.size);
    return out + snippet.size;
}

// Empty unless every value is small, as those of states nearly always are.
std::vector<std::uint8_t> index_substitutes(
    const std::vector<std::pair<std::int64_t, FieldWriter::Snippet>>& substitutes) {
    constexpr std::size_t size = 256;
    const auto is_small = [](const auto& each) { return static_cast<std::uint64_t>(each.first) < size; };
    if (substitutes.empty() || substitutes.size() >= size || !std::ranges::all_of(substitutes, is_small)) {
        return {};
    }
    std::vector<std::uint8_t> index(size);
    for (std::size_t at = 0; at < substitutes.size(); ++at) {
        index[substitutes[at].first] = static_cast<std::uint8_t>(at + 1);
    }
    return index;
}

bool is_object(const Item& item) {
    const auto* conversion = std::get_if<RubyConversion>(&item.read_conversion);
    return conversion != nullptr && conversion->built_in == "object_read" && !item.array_bits;
}

void write_object(JsonWriter& json, const Array& pairs) {
    json.open();
    for (const Value& pair : pairs) {
        json.escaped_key(to_string(std::get<Array>(pair)[0]));
        write_json(json, std::get<Array>(pair)[1]);
    }
    json.close();
}

std::string_view limit_state(const Item& item, const Value& value) {
    if (!item.states.empty()) {
        const State* state = item.state_of(value);
        return state != nullptr ? std::string_view(state->colour) : "";
    }
    const auto x = value.number();
    if (!x || item.limits.empty()) {
        return "";
    }
    enum { red_low, yellow_low, yellow_high, red_high, green_low, green_high };
    const std::vector<double>& at = item.limits;
    if (!(*x > at[yellow_low])) {
        return *x > at[red_low] ? "YELLOW_LOW" : "RED_LOW";
    }
    if (*x >= at[yellow_high]) {
        return *x < at[red_high] ? "YELLOW_HIGH" : "RED_HIGH";
    }
    if (at.size() <= green_high) {
        return "GREEN";
    }
    return *x >= at[green_high] ? "GREEN_HIGH" : *x > at[green_low] ? "BLUE" : "GREEN_LOW";
}

}  // namespace

FieldWriter::Step FieldWriter::plan(const Item& item, const Packet& packet) const {
    Buffer scratch;
    JsonWriter(scratch).escaped_key(item.name);
    Step step{&item, snippet_of(scratch.view())};
    step.room = step.key.padded.size() + decimal_room;
    step.secret = item.obfuscated || iequals(meta_value(item.meta, "FROM"), "key");
    if (const auto values = item.meta.find("NO_READING"); values != item.meta.end() && form_ != Form::raw) {
        for (const std::string& text : values->second) {
            step.placeholders.push_back(parse_value(text));
        }
    }

    const bool is_always_there = !item.placing && item.bit_offset >= 0 &&
                                 std::cmp_less_equal(item.bit_offset + item.bit_size, 8 * packet.size());
    const bool is_as_packed = !item.array_bits && is_always_there && form_ <= Form::converted &&
                              item.read_conversion.index() == 0 && !item.limits_enabled && !step.secret;
    step.plain = is_as_packed && item.bit_size > 0 && (item.type == Type::real || item.type == Type::string) &&
                 item.states.empty() && step.placeholders.empty();
    const bool little = item.order == std::endian::little;
    const bool in_one_byte = item.bit_offset % 8 + item.bit_size <= 8;
    step.direct = is_as_packed && item.is_integer() && item.bit_offset % 8 + item.bit_size <= 64 &&
                  (item.bit_size > 1 || item.type == Type::unsigned_int) &&
                  (!little || !item.is_bit_field() || in_one_byte);
    if (!step.direct) {
        return step;
    }
    step.is_signed = item.type == Type::signed_int;
    step.byte = item.bit_offset / 8;
    step.order = little && !in_one_byte ? std::endian::little : std::endian::big;
    step.right = static_cast<unsigned>(64 - item.bit_size);
    step.left = step.order == std::endian::little ? step.right : static_cast<unsigned>(item.bit_offset % 8);
    const auto substitute = [&](const Value& value, std::string_view json) {
        const auto* integer = value.as<Integer>();
        step.direct = step.direct && integer != nullptr && item.bit_size < 64 &&
                      *integer == static_cast<std::int64_t>(*integer);
        step.substitutes.emplace(step.substitutes.begin(), step.direct ? static_cast<std::int64_t>(*integer) : 0,
                                 snippet_of(json));
        step.room += json.size() + block;
    };
    for (const Value& value : step.placeholders) {
        substitute(value, "null,");
    }
    for (std::size_t i = 0; i < item.states.size() && form_ != Form::raw; ++i) {
        scratch.clear();
        JsonWriter(scratch).value(item.states[i].name);
        substitute(item.states[i].value, scratch.view());
    }
    step.is_small = item.bit_size <= 8 && !step.is_signed && step.substitutes.empty();
    step.substitute_at = index_substitutes(step.substitutes);
    return step;
}

[[gnu::always_inline]] inline char* FieldWriter::write_direct(char* out, const Step& step, ByteView packet) {
    char* at = copy_blocks(out, step.key);
    const std::uint64_t top = load<std::uint64_t>(packet, step.byte, step.order) << step.left;
    if (step.is_small) {
        const SmallNumber& number = small_numbers[top >> step.right];
        std::memcpy(at, number.text.data(), number.text.size());
        return at + number.size;
    }
    const std::uint64_t sign = step.is_signed ? static_cast<std::int64_t>(top) >> 63U : 0;
    const std::uint64_t magnitude = ((top ^ sign) >> step.right) - sign;
    const std::uint64_t bits = (magnitude ^ sign) - sign;
    const Snippet* substitute = nullptr;
    if (step.substitute_at.empty()) {
        for (const auto& [value, json] : step.substitutes) {
            substitute = static_cast<std::uint64_t>(value) == bits ? &json : substitute;
        }
    } else if (bits < step.substitute_at.size() && step.substitute_at[bits] != 0) {
        substitute = &step.substitutes[step.substitute_at[bits] - 1].second;
    }
    if (substitute != nullptr) {
        return copy_blocks(at, *substitute);
    }
    at = write_decimal(at, magnitude, sign != 0);
    *at = ',';
    return at + 1;
}

void FieldWriter::write_plain(JsonWriter& json, const Step& step) const {
    const Item& item = *step.item;
    json.buffer().commit(copy_blocks(json.buffer().reserve(step.room), step.key));
    const std::size_t byte = item.bit_offset / 8;
    if (item.type == Type::string) {
        const std::string_view text = as_text(padded_).substr(byte, item.bit_size / 8);
        json.value(text.substr(0, text.find('\0')));
    } else if (item.bit_size == 32) {
        json.value(double{std::bit_cast<float>(load<std::uint32_t>(padded_, byte, item.order))});
    } else {
        json.value(std::bit_cast<double>(load<std::uint64_t>(padded_, byte, item.order)));
    }
}

void FieldWriter::write_general(JsonWriter& json, const Step& step, Instance& instance) {
    const Item& item = *step.item;
    json.raw(std::string_view(step.key.padded).substr(0, step.key.size));
    try {
        const auto is_placeholder = [&](const Value& value) { return same(value, unpack(item, instance.bytes())); };
        if (step.secret || std::any_of(step.placeholders.begin(), step.placeholders.end(), is_placeholder)) {
            json.null();
            return;
        }
        const bool as_packed = form_ == Form::raw && item.type != Type::derived;
        Value value = as_packed && !item.limits_enabled ? Value() : instance.read_number(item);
        if (const std::string_view state = item.limits_enabled ? limit_state(item, value) : ""; !state.empty()) {
            limits_.emplace_back(item.name, state);
        }
        if (!as_packed && is_object(item)) {
            write_object(json, std::get<Array>(value));
            return;
        }
        write_json(json, as_packed ? unpack(item, instance.bytes()) : present(item, std::move(value), form_));
    } catch (const InputError& fault) {
        json.null();
        problems_.push_back(fmt::format("{}: {}", item.name, fault.what()));
    }
}

void FieldWriter::write(JsonWriter& json, const Packet& packet, ByteView bytes, bool always_limits) {
    const auto [steps, fresh] = plans_.try_emplace(&packet);
    for (std::size_t i = 0; fresh && i < packet.items.size(); ++i) {
        steps->second.room += steps->second.steps.emplace_back(plan(packet.items[i], packet)).room;
    }
    // A short packet that is allowed reads as if filled with zeros.
    const std::size_t size = std::max(bytes.size(), packet.size());
    padded_.assign(bytes.begin(), bytes.end());
    padded_.resize(size + sizeof(std::uint64_t));
    copy_.assign(padded_.begin(), padded_.begin() + static_cast<std::ptrdiff_t>(size));
    Instance instance(packet, ruby_, std::move(copy_));
    limits_.clear();
    problems_.clear();
    instance.received = received_;
    instance.count = ++steps->second.packets;
    if (!packet.subpacketizer.empty()) {
        problems_.push_back(fmt::format("the SUBPACKETIZER {} is not run, so the packets inside are not decoded",
                                        packet.subpacketizer));
    }

    json.key("fields").open();
    const ByteView padded = padded_;
    Buffer& out = json.buffer();
    char* at = out.reserve(steps->second.room);
    for (const Step& step : steps->second.steps) {
        if (step.direct) {
            at = write_direct(at, step, padded);
            continue;
        }
        out.commit(at);
        if (step.plain) {
            write_plain(json, step);
        } else {
            write_general(json, step, instance);
        }
        at = out.reserve(steps->second.room);
    }
    out.commit(at);
    json.close();
    copy_ = std::move(instance.bytes());
    if (always_limits || !limits_.empty()) {
        json.key("limits").open();
        for (const auto& [name, state] : limits_) {
            json.escaped_key(name).value(state);
        }
        json.close();
    }
    if (!problems_.empty()) {
        json.key("problems").array(problems_);
    }
}

}  // namespace groundpipe::dictionary
