#include "dictionary/instance.hpp"

#include <cmath>

#include "base/error.hpp"
#include "base/text.hpp"
#include "dictionary/built_in.hpp"
#include "dictionary/packing.hpp"

namespace groundpipe::dictionary {
namespace {

constexpr int deepest_conversion = 32;

double number_of(const Value& value) {
    if (const auto number = value.number()) {
        return *number;
    }
    throw InputError("{} is not a number", quote(to_string(value)));
}

// The two polynomials round as COSMOS does: a result just under a whole number is truncated to the one below.
double evaluate(const Polynomial& polynomial, double x) {
    double sum = polynomial.coefficients[0];
    double power = 1;
    for (std::size_t i = 1; i < polynomial.coefficients.size(); ++i) {
        power *= x;
        sum += polynomial.coefficients[i] * power;
    }
    return sum;
}

double evaluate(const SegmentedPolynomial& polynomial, double x) {
    const auto above = polynomial.segments.upper_bound(x);
    const auto& coefficients = (above == polynomial.segments.begin() ? above : std::prev(above))->second;
    double sum = 0;
    for (std::size_t i = 0; i < coefficients.size(); ++i) {
        sum += coefficients[i] * std::pow(x, static_cast<double>(i));
    }
    return sum;
}

Form form_named(std::string_view name) {
    return name == "RAW"          ? Form::raw
           : name == "FORMATTED"  ? Form::formatted
           : name == "WITH_UNITS" ? Form::with_units
                                  : Form::converted;
}

}  // namespace

Value present(const Item& item, Value value, Form form) {
    if (auto* elements = std::get_if<Array>(&value)) {
        for (Value& element : *elements) {
            element = present(item, std::move(element), form);
        }
        return value;
    }
    if (const State* state = form != Form::raw ? item.state_of(value) : nullptr) {
        return state->name;
    }
    if (form == Form::raw || form == Form::converted) {
        return value;
    }
    const std::string text = format_value(item.format, value);
    return form == Form::with_units && !item.units.empty() ? text + " " + item.units : text;
}

Value Instance::apply(const Conversion& conversion, const Value& value) {
    if (const auto* polynomial = std::get_if<Polynomial>(&conversion)) {
        return evaluate(*polynomial, number_of(value));
    }
    if (const auto* segmented = std::get_if<SegmentedPolynomial>(&conversion)) {
        return evaluate(*segmented, number_of(value));
    }
    if (depth_ >= deepest_conversion) {
        throw InputError("conversions call one another more than {} deep", deepest_conversion);
    }
    ++depth_;
    const std::unique_ptr<int, decltype([](int* depth) { --*depth; })> leave(&depth_);
    const auto& script = std::get<RubyConversion>(conversion);
    if (!script.refusal.empty()) {
        throw InputError("{}{}", script.file.empty() ? "" : fmt::format("{}:{}: ", script.file, script.line),
                         script.refusal);
    }
    if (!script.built_in.empty()) {
        return apply_built_in(script, value, *this);
    }
    return ruby_.convert(script, value, bytes_, [this](const Array& call) { return answer_ruby(call); });
}

Instance Instance::inner(const Packet& packet, Bytes bytes) const {
    Instance instance(packet, ruby_, std::move(bytes));
    instance.received = received;
    instance.depth_ = depth_;
    return instance;
}

Millis Instance::received_time() const {
    if (!received) {
        throw InputError("the input does not say when this packet was received");
    }
    return *received;
}

Value Instance::read_number(const Item& item) {
    Value value = unpack(item, bytes_);
    if (item.read_conversion.index() == 0) {
        return value;
    }
    if (auto* elements = std::get_if<Array>(&value)) {
        for (Value& element : *elements) {
            element = apply(item.read_conversion, element);
        }
        return value;
    }
    return apply(item.read_conversion, value);
}

Value Instance::read(const Item& item, Form form) {
    // A DERIVED item has no bits, so its conversion's result counts as its raw value.
    return form == Form::raw && item.type != Type::derived ? unpack(item, bytes_)
                                                           : present(item, read_number(item), form);
}

void Instance::write(const Item& item, const Value& value) {
    if (item.write_conversion.index() != 0) {
        pack(item, apply(item.write_conversion, value), bytes_);
    } else if (item.type == Type::derived) {
        throw InputError("a DERIVED parameter needs a write conversion");
    } else {
        pack(item, value, bytes_);
    }
}

Value Instance::answer_ruby(const Array& call) {
    const std::string method = to_string(call.at(0));
    if (method == "about") {
        return Array{uppered(packet_.target), uppered(packet_.name), Integer{packet_.size()}};
    }
    if (method == "given") {
        return given;
    }
    if (method == "items") {
        Array list;
        for (const Item* item : packet_.by_offset()) {
            list.emplace_back(Array{uppered(item->name), Integer{item->bit_offset}, Integer{item->bit_size},
                                    std::string(type_names[static_cast<int>(item->type)]),
                                    item->array_bits ? Value(Integer{*item->array_bits}) : Value()});
        }
        return list;
    }
    if (method == "received") {
        return static_cast<double>(received_time()) / 1000;
    }
    if (method != "read" && method != "write") {
        throw InputError("a conversion can use only its own packet");
    }
    const std::string name = to_string(call.at(1));
    if (method == "read" && is_reserved_item(name) && packet_.find(name) == nullptr) {
        return read_reserved_item(name, *this);
    }
    const Item& item = packet_.item(name);
    const Form form = form_named(to_string(call.at(2)));
    if (method == "read") {
        // COSMOS keeps state names in upper case, and conversions compare against that.
        Value value = read(item, form);
        const bool is_state =
            form != Form::raw && value.bytes() != nullptr && item.state_named(*value.bytes()) != nullptr;
        return is_state ? uppered(*value.bytes()) : value;
    }
    const State* state = item.state_named(to_string(call.at(3)));
    form == Form::raw ? pack(item, call[3], bytes_) : write(item, state != nullptr ? state->value : call[3]);
    return {};
}

}  // namespace groundpipe::dictionary
