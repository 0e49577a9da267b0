// A Space Server packet is 127 bytes:
//   file number (2) | length (1) | control header (32) | data (92, zero-padded)
// The control header:
//   TYPE | DIVIDE | SEQUENCE | LENGTH | PORT (4) | DATA_LENGTH (2) | TEL_ID | zeros (21)
#pragma once

#include <map>

#include "base/parts.hpp"
#include "framing/layer.hpp"

namespace groundpipe::space_server {

inline constexpr std::size_t packet_size = 127;
inline constexpr std::size_t data_size = 92;
inline constexpr std::size_t max_fragments = 255;

inline constexpr std::uint8_t passthrough = 100;
inline constexpr std::uint8_t measure = 102;
inline constexpr std::uint8_t upload = 104;
inline constexpr std::uint8_t last_type = 108;

inline constexpr std::uint8_t first_resumable_id = 244;
inline constexpr std::uint8_t clear_id = 255;

struct Header {
    std::uint8_t type = passthrough;
    bool from_serial = true;
    std::uint32_t dest_port = 0;
    std::uint8_t id = 0;
    std::endian order = std::endian::big;

    bool operator==(const Header&) const = default;
    [[nodiscard]] bool carries_text() const { return type != passthrough && type != measure && type != upload; }
};

/// Splits a payload into packets that share `header.id`. Throws InputError if it needs more than max_fragments.
[[nodiscard]] std::vector<Bytes> encode(const Header& header, ByteView payload);

/// Whether `bytes` begin with the file number and length, in either byte order.
[[nodiscard]] bool starts_packet(ByteView bytes);

/// What is malformed about a packet, or "" if nothing is.
[[nodiscard]] std::string find_fault(ByteView packet);

/// The header of a whole packet.
[[nodiscard]] Header read_header(ByteView packet);

/// Whether `bytes` are one or more well-formed packets and nothing else.
[[nodiscard]] bool is_whole_packets(ByteView bytes);

struct Fragment {
    Header header;
    std::size_t number = 1;
    std::size_t total = 1;
    ByteView data;
};

/// What the well-formed packet at the start of `bytes` holds.
[[nodiscard]] Fragment read_fragment(ByteView bytes);

struct Options {
    Header header;
    std::size_t max_payload = max_fragments * data_size;
    /// Gives each message its TEL_ID. Without it, all have `header.id`.
    std::function<std::uint8_t()> next_id;
    /// Whether decoding passes a message on again when all of it is repeated.
    bool keep_repeats = false;

    /// Makes the message the one that clears a resumable transfer.
    void set_clearing();
    /// Ids count from this one, unless it is resumable.
    void set_first_id(std::uint8_t id);
};

class Layer final : public framing::Layer {
public:
    explicit Layer(Options options = {}) : options_(std::move(options)) {}

    std::vector<Bytes> encode(ByteView payload) override;
    void decode(ByteView frame, const framing::Sink& sink) override;
    void search(ByteView bytes, const framing::Sink& sink) override;
    void finish(const framing::Sink& sink) override;
    [[nodiscard]] bool carries_text() const override { return options_.header.carries_text(); }

private:
    struct Message {
        Header header;
        Parts parts;
        std::uint64_t touched = 0;
    };
    using Messages = std::map<std::uint8_t, Message>;

    /// Returns whether the packet is well formed.
    bool take(ByteView frame, const framing::Sink& sink);
    void collect(const Header& header, std::size_t number, std::size_t total, ByteView data,
                 const framing::Sink& sink);
    [[nodiscard]] bool is_repeat(const Message& message) const;
    Messages::iterator abandon(Messages::iterator message, const framing::Sink& sink);

    Options options_;
    Bytes stream_;
    std::size_t skipped_ = 0;
    Messages open_;
    Messages done_;
    std::uint64_t started_ = 0;
};

}  // namespace groundpipe::space_server
