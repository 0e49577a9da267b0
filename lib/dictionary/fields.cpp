#include "dictionary/fields.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"
#include "dictionary/packing.hpp"

namespace groundpipe::dictionary {
namespace {

constexpr std::size_t block = 48;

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

FieldWriter::Step FieldWriter::plan(const Item& item) const {
    Buffer scratch;
    JsonWriter(scratch).escaped_key(item.name);
    Step step{&item, snippet_of(scratch.view())};
    step.room = step.key.padded.size() + decimal_room;
    step.secret = iequals(meta_value(item.meta, "FROM"), "key");
    if (const auto values = item.meta.find("NO_READING"); values != item.meta.end() && form_ != Form::raw) {
        for (const std::string& text : values->second) {
            step.placeholders.push_back(parse_value(text));
        }
    }

    const bool little = item.order == std::endian::little;
    const bool in_one_byte = item.bit_offset % 8 + item.bit_size <= 8;
    step.direct = item.is_integer() && !item.array_bits && item.bit_offset >= 0 &&
                  item.bit_offset % 8 + item.bit_size <= 64 &&
                  (item.bit_size > 1 || item.type == Type::unsigned_int) &&
                  (!little || !item.is_bit_field() || in_one_byte) && form_ <= Form::converted &&
                  item.read_conversion.index() == 0 && !item.limits_enabled && !step.secret;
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
    return step;
}

inline void FieldWriter::write_direct(Buffer& out, const Step& step) const {
    char* at = copy_blocks(out.reserve(step.room), step.key);
    const std::uint64_t top = load<std::uint64_t>(padded_, step.byte, step.order) << step.left;
    const std::uint64_t sign = step.is_signed ? static_cast<std::int64_t>(top) >> 63U : 0;
    const std::uint64_t magnitude = ((top ^ sign) >> step.right) - sign;
    const Snippet* substitute = nullptr;
    for (const auto& [value, json] : step.substitutes) {
        substitute = static_cast<std::uint64_t>(value) == (magnitude ^ sign) - sign ? &json : substitute;
    }
    if (substitute != nullptr) {
        return out.commit(copy_blocks(at, *substitute));
    }
    at = write_decimal(at, magnitude, sign != 0);
    *at = ',';
    out.commit(at + 1);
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
        write_json(json, as_packed ? unpack(item, instance.bytes()) : present(item, std::move(value), form_));
    } catch (const InputError& fault) {
        json.null();
        problems_.push_back(fmt::format("{}: {}", item.name, fault.what()));
    }
}

void FieldWriter::write(JsonWriter& json, const Packet& packet, ByteView bytes, bool always_limits) {
    const auto [steps, fresh] = plans_.try_emplace(&packet);
    for (std::size_t i = 0; fresh && i < packet.items.size(); ++i) {
        steps->second.push_back(plan(packet.items[i]));
    }
    // A short packet that is allowed reads as if filled with zeros.
    const std::size_t size = std::max(bytes.size(), packet.size());
    padded_.assign(bytes.begin(), bytes.end());
    padded_.resize(size + sizeof(std::uint64_t));
    copy_.assign(padded_.begin(), padded_.begin() + static_cast<std::ptrdiff_t>(size));
    Instance instance(packet, ruby_, std::move(copy_));
    limits_.clear();
    problems_.clear();

    json.key("fields").open();
    for (const Step& step : steps->second) {
        step.direct ? write_direct(json.buffer(), step) : write_general(json, step, instance);
    }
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
