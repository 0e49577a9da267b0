#pragma once

#include "dictionary/ruby.hpp"

namespace groundpipe::dictionary {

/// As packed; after conversions and states; through FORMAT_STRING; and followed by the units.
enum class Form { raw, converted, formatted, with_units };

/// One packet's bytes, read and written by item. Every method throws InputError.
class Instance {
public:
    Instance(const Packet& packet, Ruby& ruby, Bytes bytes)
        : packet_(packet), ruby_(ruby), bytes_(std::move(bytes)) {}

    [[nodiscard]] Value read(const Item& item, Form form);
    /// After the read conversion, before states.
    [[nodiscard]] Value read_number(const Item& item);
    /// Through the write conversion.
    void write(const Item& item, const Value& value);

    /// Answers a script's question about this packet.
    Value answer_ruby(const Array& call);

    [[nodiscard]] Bytes& bytes() { return bytes_; }
    [[nodiscard]] const Packet& packet() const { return packet_; }
    /// For a packet that lies within this one.
    [[nodiscard]] Instance inner(const Packet& packet, Bytes bytes) const;
    [[nodiscard]] Millis received_time() const;

    /// The values that the user gave, as pairs, for conversions that ask.
    Array given;
    /// Also for those: when it came, and how many of its kind have.
    std::optional<Millis> received;
    std::uint64_t count = 1;

private:
    Value apply(const Conversion& conversion, const Value& value);

    const Packet& packet_;
    Ruby& ruby_;
    Bytes bytes_;
    int depth_ = 0;
};

/// A value from read_number in the given form.
[[nodiscard]] Value present(const Item& item, Value value, Form form);

}  // namespace groundpipe::dictionary
