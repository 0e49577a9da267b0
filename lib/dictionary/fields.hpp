#pragma once

#include <unordered_map>

#include "base/json_writer.hpp"
#include "dictionary/instance.hpp"

namespace groundpipe::dictionary {

/// Writes a packet's values as the JSON members `fields`, and where there are any `limits` and `problems`.
class FieldWriter {
public:
    FieldWriter(Ruby& ruby, Form form) : ruby_(ruby), form_(form) {}

    /// A value that cannot be read is null, and its cause is listed under `problems`.
    void write(JsonWriter& json, const Packet& packet, ByteView bytes, bool always_limits);

    /// When the packets that follow were received, for conversions that ask.
    void set_received(std::optional<Millis> time) { received_ = time; }

    /// JSON text, padded so that it can be copied in whole blocks.
    struct Snippet {
        std::string padded;
        std::size_t size = 0;
    };

private:
    /// An item, with all that can be worked out before a packet arrives.
    struct Step {
        const Item* item = nullptr;
        Snippet key;
        std::size_t room = 0;
        bool secret = false;
        /// For an integer within eight bytes that needs no conversion: read as 64 bits, shifted left, then right.
        bool direct = false;
        bool is_signed = false;
        /// From 0 to 255, with no substitutes.
        bool is_small = false;
        std::size_t byte = 0;
        std::endian order = std::endian::big;
        unsigned left = 0;
        unsigned right = 0;
        /// Values that are written as something else: states and placeholders. The last that fits wins.
        std::vector<std::pair<std::int64_t, Snippet>> substitutes;
        std::vector<Value> placeholders;
        /// For the values below its size, one more than the index of the substitute; or 0.
        std::vector<std::uint8_t> substitute_at;
        /// For a float or a string of fixed place and size that needs no conversion.
        bool plain = false;
    };

    struct Plan {
        std::vector<Step> steps;
        /// Enough for all that are direct.
        std::size_t room = 0;
        std::uint64_t packets = 0;
    };

    [[nodiscard]] Step plan(const Item& item, const Packet& packet) const;
    static char* write_direct(char* out, const Step& step, ByteView packet);
    void write_plain(JsonWriter& json, const Step& step) const;
    void write_general(JsonWriter& json, const Step& step, Instance& instance);

    Ruby& ruby_;
    Form form_;
    std::optional<Millis> received_;
    std::unordered_map<const Packet*, Plan> plans_;
    Bytes padded_;
    Bytes copy_;
    std::vector<std::pair<std::string_view, std::string_view>> limits_;
    std::vector<std::string> problems_;
};

}  // namespace groundpipe::dictionary
