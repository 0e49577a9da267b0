#include "framing/cosmos/script.hpp"

#include <algorithm>
#include <utility>

namespace groundpipe::cosmos {
namespace {

using dictionary::Array;
using dictionary::Value;
using framing::Sink;

constexpr std::size_t most_held_shown = 4096;

ByteView bytes_of(const Value& value) {
    if (value.bytes() == nullptr) {
        throw InputError("it gave {}, and not bytes", quote(to_string(value)));
    }
    return as_bytes(*value.bytes());
}

const Array& elements_of(const Value& value) {
    if (value.as<Array>() == nullptr) {
        throw InputError("its answer makes no sense");
    }
    return *value.as<Array>();
}

std::vector<std::string> texts_of(const Value& list) {
    std::vector<std::string> texts;
    for (const Value& each : elements_of(list)) {
        texts.push_back(to_string(each));
    }
    return texts;
}

Value field_of(const framing::Frame& frame, std::string_view name) {
    const framing::Field* field = frame.find(name);
    return field != nullptr ? Value(std::get<std::string>(field->value)) : Value();
}

// A class does not say whether it keeps what it gives no packet for, so that is worked out from what follows.
class ScriptStage final : public Stage {
public:
    explicit ScriptStage(const Script& script) : script_(script) {}

    void feed(ByteView bytes, const Sink& sink) override { read(bytes, false, sink); }
    void take_whole(ByteView bytes, const Sink& sink) override { read(bytes, true, sink); }
    void idle(const Sink& /*sink*/) override {}
    void finish(const Sink& sink) override { report_held(sink); }
    [[nodiscard]] bool wants_whole_frames() const override { return true; }

private:
    void read(ByteView bytes, bool is_whole, const Sink& sink) {
        const std::uint64_t offset = std::exchange(fed_, fed_ + bytes.size());
        Script::Result result;
        try {
            result = script_.read_data(bytes);
        } catch (const InputError& fault) {
            sink.report({fault.what(), bytes, offset});
            return;
        }
        const Array& packets = elements_of(result.value);
        if (!result.complaints.empty()) {
            sink.report({fmt::format("{}: {}", script_.name(), result.complaints), bytes, offset});
        } else if (packets.empty()) {
            hold(bytes, offset);
        }
        const bool can_be_joined =
            !is_whole || packets.size() > 1 || (packets.size() == 1 && bytes_of(packets[0]).size() > bytes.size());
        if (!packets.empty() && can_be_joined) {
            held_.clear();
        } else if (!packets.empty()) {
            report_held(sink);
        }
        for (const Value& packet : packets) {
            sink.accept({bytes_of(packet), {}, offset});
        }
    }

    void hold(ByteView bytes, std::uint64_t offset) {
        held_from_ = held_.empty() ? offset : held_from_;
        append(held_, bytes.first(std::min(bytes.size(), most_held_shown - held_.size())));
    }

    void report_held(const Sink& sink) {
        if (!held_.empty()) {
            sink.report({script_.name() + " gave no packet for these bytes, which came at or before this place",
                         std::exchange(held_, {}), held_from_});
        }
    }

    const Script& script_;
    std::uint64_t fed_ = 0;
    Bytes held_;
    std::uint64_t held_from_ = 0;
};

class Refusal final : public Protocol {
public:
    explicit Refusal(std::string cause) : cause_(std::move(cause)) {}

    [[nodiscard]] Cutting cutting() const override { refuse(); }
    [[nodiscard]] bool only_sees_packets() const override { refuse(); }
    void load() const override { refuse(); }
    void close(Bytes& /*packet*/) const override { refuse(); }

private:
    [[noreturn]] void refuse() const { throw UsageError("{}", cause_); }

    std::string cause_;
};

}  // namespace

Script::Script(dictionary::LinkClass klass, const framing::Context& context)
    : class_(std::move(klass)),
      name_(class_.path.substr(class_.path.rfind('/') + 1)),
      ruby_(context.dictionary->ruby()),
      questions_(context),
      instance_(ruby_.new_instance()) {}

Script::Result Script::call(std::string_view step, ByteView bytes, std::optional<std::uint64_t> instance,
                            Array rest) const {
    Bytes packet = to_bytes(bytes);
    questions_.start(bytes);
    const Value answer = ruby_.call(class_, instance, step, std::move(rest), packet,
                                    [&](const Array& question) { return questions_.answer(question, packet); });
    return {elements_of(answer).at(0), join(texts_of(elements_of(answer).at(1)), "; ")};
}

Bytes Script::bytes_from(std::string_view step, ByteView bytes, std::optional<std::uint64_t> instance) const {
    return to_bytes(bytes_of(call(step, bytes, instance).value));
}

const Array& Script::description() const {
    try {
        if (!description_) {
            description_ = elements_of(call("describe", {}, instance_).value);
        }
    } catch (const InputError& fault) {
        throw UsageError("the class in {} cannot be run: {}", name_, fault.what());
    }
    return *description_;
}

bool Script::has(std::string_view step) const {
    return std::ranges::any_of(elements_of(description().at(0)),
                               [&](const Value& each) { return to_string(each) == step; });
}

std::vector<std::vector<std::string>> Script::own_protocols() const {
    std::vector<std::vector<std::string>> lines;
    for (const Value& line : elements_of(description().at(1))) {
        lines.push_back(texts_of(line));
    }
    return lines;
}

std::unique_ptr<Stage> Script::make_stage() const { return std::make_unique<ScriptStage>(*this); }

void Script::pass_on(const framing::Frame& frame, const Sink& sink) const {
    if (!has("read_packet")) {
        sink.accept(frame);
        return;
    }
    Result result;
    try {
        result = call("read_packet", frame.payload, instance_,
                      {field_of(frame, framing::target_field), field_of(frame, framing::packet_field)});
    } catch (const InputError& fault) {
        sink.report({fault.what(), frame.payload, frame.offset});
        return;
    }
    // COSMOS delivers a packet that a class only complains of, but it may well be damaged.
    if (result.value.is_null() || !result.complaints.empty()) {
        sink.report(
            {fmt::format("{}: {}", name_, result.complaints.empty() ? "it dropped this packet" : result.complaints),
             frame.payload, frame.offset});
        return;
    }
    const Array& packet = elements_of(result.value);
    framing::Frame passed{bytes_of(packet.at(0)), {}, frame.offset};
    if (!packet.at(1).is_null() && !packet.at(2).is_null()) {
        passed.fields = {{framing::target_field, to_string(packet[1])},
                         {framing::packet_field, to_string(packet[2])}};
    }
    sink.accept(passed);
}

void Script::fill(Bytes& packet) const {
    if (has("write_packet")) {
        packet = bytes_from("write_packet", packet, instance_);
    }
}

void Script::wrap(Bytes& data) const {
    if (has("write_data")) {
        data = bytes_from("write_data", data, instance_);
    }
}

void Script::written(ByteView packet, ByteView frame) const {
    if (instance_ && has("post_write_interface")) {
        static_cast<void>(
            call("post_write_interface", packet, instance_, {dictionary::Block{std::string(as_text(frame))}}));
    }
}

Bytes Script::read_afresh(ByteView frame) const {
    const Value packets = has("read_data") ? call("read_data", frame, std::nullopt).value : Array{};
    if (elements_of(packets).size() != 1) {
        throw InputError("{} does not read back what it writes", name_);
    }
    return to_bytes(bytes_of(elements_of(packets)[0]));
}

void Script::open(Bytes& frame) const {
    if (has("read_data")) {
        frame = read_afresh(frame);
    }
}

// A class has no inverse. Most only put bytes around the packet, and a trial shows how many.
void Script::unwrap(Bytes& data) const {
    if (!has("write_data")) {
        return;
    }
    const Bytes trial = bytes_from("write_data", data, std::nullopt);
    const std::size_t before = as_text(trial).rfind(as_text(data));
    const std::size_t added = trial.size() - data.size();
    if (before != std::string_view::npos && added <= data.size()) {
        data = to_bytes(ByteView(data).subspan(before, data.size() - added));
    } else {
        data = read_afresh(data);
    }
}

void Script::close(Bytes& packet) const {
    if (has("read_data") && has("write_data")) {
        packet = bytes_from("write_data", packet, std::nullopt);
    }
}

std::unique_ptr<Protocol> make_refusal(std::string cause) { return std::make_unique<Refusal>(std::move(cause)); }

}  // namespace groundpipe::cosmos
