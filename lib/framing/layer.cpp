#include "framing/layer.hpp"

namespace groundpipe::framing {

const Field* Frame::find(std::string_view name) const {
    const auto found = std::ranges::find(fields, name, &Field::name);
    return found != fields.end() ? &*found : nullptr;
}

void Sink::report(const Damage& found) const {
    if (damage) {
        damage(found);
    } else {
        refuse(found.cause);
    }
}

void Layer::decode(ByteView frame, const Sink& sink) {
    bool accepted = false;
    std::string first_fault;
    const Sink watcher{[&](const Frame& found) {
                           accepted = true;
                           sink.accept(found);
                       },
                       [&](const std::string& fault) { first_fault = first_fault.empty() ? fault : first_fault; }};
    search(frame, watcher);
    finish(watcher);
    if (!first_fault.empty() || !accepted) {
        sink.refuse(first_fault.empty() ? std::string(no_frame_found) : first_fault);
    }
}

void Layer::search_bits(ByteView /*bits*/, std::size_t /*count*/, const Sink& /*sink*/) {
    throw UsageError(
        "only ax100, ngham and hdlc frames can be found in bits; the last layer of --as must be one of them");
}

void check_size(std::string_view layer, std::size_t size, std::size_t fewest, std::size_t most) {
    if (size > most) {
        throw InputError("{}: a payload of {} bytes is over the limit of {}", layer, size, most);
    }
    if (size < fewest) {
        throw InputError("{}: the payload is empty; a frame carries {} to {} bytes", layer, fewest, most);
    }
}

}  // namespace groundpipe::framing
