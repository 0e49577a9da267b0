#include "framing/stack.hpp"

#include <algorithm>

namespace groundpipe::framing {
namespace {

// Where two layers have a field of one name, the inner one's stands.
Frame with_outer_fields(Frame inner, const Frame& outer) {
    for (const Field& field : outer.fields) {
        if (std::none_of(inner.fields.begin(), inner.fields.end(),
                         [&](const Field& own) { return own.name == field.name; })) {
            inner.fields.push_back(field);
        }
    }
    inner.offset = outer.offset;
    return inner;
}

}  // namespace

std::vector<Bytes> Stack::encode(ByteView payload) {
    std::vector<Bytes> frames{to_bytes(payload)};
    for (const auto& layer : layers_) {
        std::vector<Bytes> wrapped;
        for (const Bytes& inner : frames) {
            for (Bytes& frame : layer->encode(inner)) {
                wrapped.push_back(std::move(frame));
            }
        }
        frames = std::move(wrapped);
    }
    return frames;
}

Sink Stack::inward(std::size_t index, const Sink& sink) {
    if (index == 0) {
        return sink;
    }
    const auto take = [this, index, &sink](const Frame& outer) {
        const auto accept = [&](const Frame& inner) { sink.accept(with_outer_fields(inner, outer)); };
        const auto damage = [&](Damage found) {
            found.offset = outer.offset;
            sink.report(found);
        };
        const auto refuse = [&](const std::string& cause) { damage({cause, outer.payload}); };
        decode_inner(index, outer.payload, {accept, refuse, damage});
    };
    return {take, sink.refuse, sink.damage};
}

void Stack::decode_inner(std::size_t count, ByteView frame, const Sink& sink) {
    if (count == 0) {
        sink.accept({frame, {}});
    } else {
        layers_[count - 1]->decode(frame, inward(count - 1, sink));
    }
}

void Stack::decode(ByteView frame, const Sink& sink) { decode_inner(layers_.size(), frame, sink); }

void Stack::idle(const Sink& sink) { layers_.back()->idle(inward(layers_.size() - 1, sink)); }

void Stack::check_reading() {
    for (const auto& layer : layers_) {
        layer->check_reading();
    }
}

void Stack::search(ByteView bytes, const Sink& sink) {
    layers_.back()->search(bytes, inward(layers_.size() - 1, sink));
}

void Stack::search_bits(ByteView bits, std::size_t count, const Sink& sink) {
    layers_.back()->search_bits(bits, count, inward(layers_.size() - 1, sink));
}

void Stack::finish(const Sink& sink) {
    for (std::size_t index = layers_.size(); index-- > 0;) {
        layers_[index]->finish(inward(index, sink));
    }
}

}  // namespace groundpipe::framing
