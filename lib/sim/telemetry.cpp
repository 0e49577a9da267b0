#include "sim/telemetry.hpp"

#include <cmath>

#include "base/error.hpp"
#include "dictionary/packing.hpp"

namespace groundpipe::sim {
namespace {

using dictionary::Integer;
using dictionary::Item;
using dictionary::Value;
using missions::Expectation;
using missions::Test;

bool is_comparison(const Expectation& condition) {
    return condition.item() != nullptr && condition.test() != Test::rises;
}

void add_near(double raw, const Item& item, std::vector<Value>& values) {
    if (!std::isfinite(raw)) {
        return;
    }
    if (!item.is_integer()) {
        const double step = 1 + std::abs(raw) / 8;
        values.insert(values.end(), {raw, raw + step, raw - step});
    } else if (std::abs(raw) < 1e30) {
        const auto whole = static_cast<Integer>(std::round(raw));
        values.insert(values.end(), {whole, whole + 1, whole - 1});
    }
}

std::vector<Value> likely_values(const Expectation& condition) {
    const Item& item = *condition.item();
    std::vector<Value> values{condition.value()};
    for (const dictionary::State& state : item.states) {
        values.push_back(state.value);
    }
    if (item.is_bytes()) {
        values.insert(values.end(), {std::string(), std::string("~")});
        return values;
    }
    if (const auto* exact = condition.value().as<Integer>()) {
        values.insert(values.end(), {*exact + 1, *exact - 1});
    }
    const double wanted = condition.value().number().value_or(0);
    const auto* polynomial = std::get_if<dictionary::Polynomial>(&item.read_conversion);
    const bool can_invert = polynomial != nullptr && polynomial->coefficients.size() >= 2;
    add_near(can_invert ? (wanted - polynomial->coefficients[0]) / polynomial->coefficients[1] : wanted, item,
             values);
    return values;
}

}  // namespace

Bytes& Telemetry::packet(const dictionary::Packet& definition) {
    const auto [slot, fresh] = packets_.try_emplace(&definition, definition.size());
    for (const Item& item : definition.items) {
        if (fresh && !item.id.is_null()) {
            pack(item, item.id, slot->second);
        }
    }
    return slot->second;
}

bool Telemetry::find_value(const Expectation& condition, const std::function<bool(ByteView)>& passes) {
    const Item& item = *condition.item();
    Bytes& bytes = packet(*condition.packet());
    const auto works = [&](const Value& value) {
        Bytes trial = bytes;
        try {
            pack(item, value, trial);
        } catch (const InputError&) {
            return false;
        }
        if (!passes(trial)) {
            return false;
        }
        bytes = std::move(trial);
        return true;
    };
    if (passes(bytes)) {
        return true;
    }
    if (item.type == dictionary::Type::derived || !item.id.is_null()) {
        return false;
    }
    if (std::ranges::any_of(likely_values(condition), works)) {
        return true;
    }
    // Other conversions cannot be inverted.
    constexpr std::int64_t most_bits_tried = 16;
    const Integer count = item.is_integer() ? Integer{1} << std::min(item.bit_size, most_bits_tried) : 0;
    const Integer first = item.type == dictionary::Type::signed_int ? -count / 2 : 0;
    for (Integer value = first; value < first + count; ++value) {
        if (works(value)) {
            return true;
        }
    }
    return false;
}

void Telemetry::raise(const Expectation& counter) {
    dictionary::Layout layout = *counter.item();
    if (layout.type == dictionary::Type::derived) {
        throw InputError("sat-sim cannot raise {}, which is DERIVED", counter.subject());
    }
    layout.overflow = dictionary::Overflow::truncate;
    Bytes& bytes = packet(*counter.packet());
    const Value value = unpack(layout, bytes);
    pack(layout,
         value.as<Integer>() != nullptr ? Value(*value.as<Integer>() + 1) : Value(value.number().value_or(0) + 1),
         bytes);
}

void Telemetry::make_true(const Expectation& wanted, const std::optional<Expectation>& unwanted) {
    if (unwanted) {
        make_false(*unwanted);
    }
    if (wanted.test() == Test::rises) {
        raise(wanted);
    }
    if (!is_comparison(wanted)) {
        return;
    }
    const bool share_item = unwanted && is_comparison(*unwanted) && unwanted->item() == wanted.item();
    const auto meets = [&](ByteView bytes) { return wanted.holds(bytes); };
    const auto meets_alone = [&](ByteView bytes) {
        return meets(bytes) && !(share_item && unwanted->holds(bytes));
    };
    if (!find_value(wanted, meets_alone) && !find_value(wanted, meets)) {
        throw InputError("sat-sim finds no value of {} that meets the condition", wanted.subject());
    }
}

void Telemetry::make_false(const Expectation& condition) {
    if (is_comparison(condition)) {
        find_value(condition, [&](ByteView bytes) { return !condition.holds(bytes); });
    }
}

}  // namespace groundpipe::sim
