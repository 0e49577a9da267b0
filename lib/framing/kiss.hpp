// A KISS frame:  C0 | command (1) | data | C0,  with C0 sent as DB DC and DB as DB DD.
// The low four bits of the command are 0 for data; the high four name a TNC port.
#pragma once

#include "framing/layer.hpp"

namespace groundpipe::kiss {

inline constexpr std::uint8_t fend = 0xC0;

[[nodiscard]] Bytes encode(ByteView data);
[[nodiscard]] Bytes encode_for_port(unsigned port, ByteView data);

struct Frame {
    std::uint8_t command = 0;
    ByteView data;
    std::string_view fault;    ///< Empty unless the frame is damaged.
    std::uint64_t offset = 0;  ///< Where it starts in the stream.

    [[nodiscard]] bool is_data() const { return (command & 0x0FU) == 0; }
};

/// Finds frames in a stream. Bytes before the first C0 belong to none and are passed over.
class Reader {
public:
    using Handler = std::function<void(const Frame&)>;

    void feed(ByteView bytes, const Handler& on_frame);
    void finish(const Handler& on_frame);

private:
    void deliver(ByteView escaped, std::string_view fault, const Handler& on_frame);

    Bytes pending_;
    Bytes unescaped_;
    bool in_frame_ = false;
    bool overlong_ = false;
    std::uint64_t position_ = 0;
    std::uint64_t start_ = 0;
};

class Layer final : public framing::Layer {
public:
    Layer() = default;
    /// `warn`, if set, hears of the first payload that a TNC would drop. Decoding takes every port.
    Layer(unsigned port, Notify warn) : port_(port), warn_(std::move(warn)) {}

    std::vector<Bytes> encode(ByteView payload) override;
    void search(ByteView bytes, const framing::Sink& sink) override;
    void finish(const framing::Sink& sink) override;

private:
    unsigned port_ = 0;
    Notify warn_;
    Reader reader_;
};

}  // namespace groundpipe::kiss
