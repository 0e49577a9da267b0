// The interface that every framing layer offers.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "base/bytes.hpp"
#include "base/error.hpp"

namespace groundpipe::framing {

/// The longest frame that a layer without a limit of its own takes.
inline constexpr std::size_t max_frame_size = 65536;

/// The refusal of bytes in which a layer sees not even a damaged frame of its own.
inline constexpr std::string_view no_frame_found = "no frame found";

struct Field {
    std::string_view name;
    std::variant<std::uint64_t, std::string> value;
    /// Set if records show the field, in an object of this name.
    std::string_view group;
    /// If set, it stands for the value.
    std::optional<std::vector<std::string>> list;
};

/// A decoded frame: its payload, and what its header said.
struct Frame {
    ByteView payload;
    std::vector<Field> fields;
    /// The byte of the stream in which it starts, where the layer keeps count.
    std::uint64_t offset = 0;

    [[nodiscard]] const Field* find(std::string_view name) const;
};

/// The fields in which a layer or a log says what a packet is.
inline constexpr std::string_view target_field = "target";
inline constexpr std::string_view packet_field = "packet";
/// It is there if the packet is a command.
inline constexpr std::string_view command_field = "command";

struct Damage {
    std::string cause;
    ByteView bytes;
    /// Where in the layer's stream it starts.
    std::uint64_t offset = 0;
    /// The bytes lie between frames, so perhaps no frame was lost.
    bool is_noise = false;
};

struct Sink {
    std::function<void(const Frame&)> accept;
    Notify refuse;
    /// If set, it takes the place of `refuse` where a layer can show the bytes.
    std::function<void(const Damage&)> damage;

    void report(const Damage& found) const;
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

    /// A live link has been silent for longer than it is within a frame.
    virtual void idle(const Sink& /*sink*/) {}

    /// Throws UsageError if it could read nothing at all.
    virtual void check_reading() {}

    /// Whether its frames show where they end, so that a stream of them can be cut apart.
    [[nodiscard]] virtual bool delimits() const { return true; }
    /// Whether a line of input is itself the payload, and not its hex.
    [[nodiscard]] virtual bool carries_text() const { return false; }
};

/// Throws InputError unless `size` is within the layer's limits.
void check_size(std::string_view layer, std::size_t size, std::size_t fewest, std::size_t most);

}  // namespace groundpipe::framing
