// The interface that every framing layer offers.
#pragma once

#include <functional>
#include <string>
#include <variant>
#include <vector>

#include "base/bytes.hpp"
#include "base/error.hpp"

namespace groundpipe::framing {

/// The longest frame that a layer without a limit of its own takes.
inline constexpr std::size_t max_frame_size = 65536;

struct Field {
    std::string_view name;
    std::variant<std::uint64_t, std::string> value;
};

/// A decoded frame: its payload, and what its header said.
struct Frame {
    ByteView payload;
    std::vector<Field> fields;
};

struct Sink {
    std::function<void(const Frame&)> accept;
    Notify refuse;
};

class Layer {
public:
    virtual ~Layer() = default;

    /// The frames that carry `payload`. Throws InputError, naming the limit, if it does not fit.
    [[nodiscard]] virtual std::vector<Bytes> encode(ByteView payload) = 0;

    /// Takes bytes that are meant to be a whole frame; the sink hears of it either way, unless it is a fragment.
    virtual void decode(ByteView frame, const Sink& sink);

    /// Takes the next piece of a stream and finds the frames in it.
    virtual void search(ByteView bytes, const Sink& sink) = 0;

    /// As search, for `count` bits packed from the top. Only the radio layers can.
    virtual void search_bits(ByteView bits, std::size_t count, const Sink& sink);

    /// Ends the input and reports what was left unfinished.
    virtual void finish(const Sink& sink) = 0;
};

/// Throws InputError unless `size` is within the layer's limits.
void check_size(std::string_view layer, std::size_t size, std::size_t fewest, std::size_t most);

}  // namespace groundpipe::framing
