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
    return {[this, index, &sink](const Frame& outer) {
                const Sink merged{[&](const Frame& inner) { sink.accept(with_outer_fields(inner, outer)); },
                                  sink.refuse};
                layers_[index - 1]->decode(outer.payload, inward(index - 1, merged));
            },
            sink.refuse};
}

void Stack::decode(ByteView frame, const Sink& sink) {
    layers_.back()->decode(frame, inward(layers_.size() - 1, sink));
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
