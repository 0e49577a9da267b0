#include "dictionary/fields.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "dictionary/packing.hpp"

namespace groundpipe::dictionary {
namespace {

constexpr std::size_t key_block = 48;
constexpr std::size_t longest_integer = 21;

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
    Step step{&item, std::string(scratch.view()), scratch.size()};
    step.key.resize((step.key_size / key_block + 1) * key_block);
    if (const auto values = item.meta.find("NO_READING"); values != item.meta.end() && form_ != Form::raw) {
        for (const std::string& text : values->second) {
            step.placeholders.push_back(parse_value(text));
        }
    }

    const bool little = item.order == std::endian::little;
    const bool in_one_byte = item.bit_offset % 8 + item.bit_size <= 8;
    step.direct = item.is_integer() && !item.array_bits && item.bit_offset >= 0 && item.bit_offset % 8 + item.bit_size <= 64 &&
                  (item.bit_size > 1 || item.type == Type::unsigned_int) && (!little || !item.is_bit_field() || in_one_byte) &&
                  form_ <= Form::converted && item.read_conversion.index() == 0 && !item.limits_enabled && !item.meta.contains("FROM");
    if (!step.direct) {
        return step;
    }
    step.byte = item.bit_offset / 8;
    step.order = little && !in_one_byte ? std::endian::little : std::endian::big;
    step.right = static_cast<unsigned>(64 - item.bit_size);
    step.left = step.order == std::endian::little ? step.right : static_cast<unsigned>(item.bit_offset % 8);
    const auto substitute = [&](const Value& value, std::string_view json) {
        const auto* integer = value.as<Integer>();
        step.direct = step.direct && integer != nullptr && item.bit_size < 64 && *integer == static_cast<std::int64_t>(*integer);
        step.substitutes.emplace_back(step.direct ? static_cast<std::int64_t>(*integer) : 0, json);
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

void FieldWriter::write_direct(Buffer& out, const Step& step) const {
    char* at = out.reserve(step.key.size() + longest_integer);
    for (std::size_t done = 0; done < step.key_size; done += key_block) {
        std::memcpy(at + done, &step.key[done], key_block);
    }
    at += step.key_size;
    const std::uint64_t top = load<std::uint64_t>(padded_, step.byte, step.order) << step.left;
    const bool negative = step.item->type == Type::signed_int && static_cast<std::int64_t>(top) < 0;
    const std::uint64_t bits = negative ? static_cast<std::int64_t>(top) >> step.right : top >> step.right;
    for (const auto& [value, json] : step.substitutes) {
        if (static_cast<std::uint64_t>(value) == bits) {
            out.commit(at);
            return out.append(json);
        }
    }
    *at = '-';
    at = std::to_chars(at + (negative ? 1 : 0), at + longest_integer, negative ? -bits : bits).ptr;
    *at = ',';
    out.commit(at + 1);
}

void FieldWriter::write_general(JsonWriter& json, const Step& step, Instance& instance) {
    const Item& item = *step.item;
    json.raw(std::string_view(step.key).substr(0, step.key_size));
    try {
        const auto is_placeholder = [&](const Value& value) { return same(value, unpack(item, instance.bytes())); };
        if (iequals(meta_value(item.meta, "FROM"), "key") || std::any_of(step.placeholders.begin(), step.placeholders.end(), is_placeholder)) {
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
