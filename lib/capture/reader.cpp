#include "capture/cosmos_log.hpp"
#include "capture/formats.hpp"
#include "capture/layered.hpp"

namespace groundpipe::capture {

std::unique_ptr<Reader> make_reader(Format format, const Listener& listener) {
    return make_unwrapper(format, listener, nullptr);
}

std::unique_ptr<Reader> make_reader(Format format, const Listener& listener, PacketTest is_defined) {
    return make_unwrapper(format, listener, std::move(is_defined));
}

std::unique_ptr<Reader> make_plain_reader(Format format, const Listener& listener) {
    switch (format) {
        case Format::automatic:
            return make_detector(listener);
        case Format::kiss:
            return make_kiss(listener);
        case Format::gateway:
            return make_gateway(listener);
        case Format::raw:
            return make_raw(listener);
        case Format::cosmos_log:
            return make_cosmos_log(listener);
        case Format::ccsds:
        case Format::bits:
        case Format::packed_bits:
            return make_layered_reader(format, {}, {}, listener);
        default:
            return make_text(format, false, listener);
    }
}

}  // namespace groundpipe::capture
