// Readers of what ground stations record: bytes in, timed packets out. The result never depends on how the
// stream is cut into pieces.
#pragma once

#include <memory>

#include "cts1/record.hpp"

namespace groundpipe::capture {

enum class Format { automatic, hex, kiss, satnogs, uart, hexdump, jsonl, gateway, raw };

struct Listener {
    std::function<void(ByteView, const cts1::Origin&)> packet;
    /// Damage, and the text that the debug UART prints outside packets.
    cts1::RecordHandler record;

    void damage(std::string cause, ByteView bytes, const cts1::Origin& origin) const {
        record({cts1::Damage{std::move(cause), bytes}, origin});
    }
};

class Reader {
public:
    virtual ~Reader() = default;
    virtual void feed(ByteView bytes) = 0;
    virtual void finish() = 0;
};

/// The listener must outlive the reader.
[[nodiscard]] std::unique_ptr<Reader> make_reader(Format format, const Listener& listener);

}  // namespace groundpipe::capture
