#include "framing/space_server.hpp"

#include <array>

#include "base/text.hpp"
#include "framing/kinds.hpp"

namespace groundpipe::space_server {
namespace {

constexpr std::uint16_t file_number = 60002;
constexpr std::uint8_t segment_size = 124;
constexpr std::uint8_t serial_bit = 0x80;

enum Offset : std::size_t {
    type_at = 3,
    divide_at,
    sequence_at,
    length_at,
    port_at,
    data_length_at = 11,
    id_at = 13,
    reserved_at,
    data_at = 35,
};
static_assert(data_at + data_size == packet_size);

std::endian order_of(ByteView packet) {
    return load_be<std::uint16_t>(packet) == file_number ? std::endian::big : std::endian::little;
}

}  // namespace

std::string find_fault(ByteView packet) {
    if (packet.size() != packet_size) {
        return fmt::format("a packet has {} bytes, not {}", packet_size, packet.size());
    }
    if (!starts_packet(packet)) {
        return "the packet does not start with file number 60002 and length 124 (EA 62 7C)";
    }
    const unsigned type = read_header(packet).type;
    const unsigned number = packet[sequence_at];
    const unsigned total = packet[length_at];
    const auto data_length = load<std::uint16_t>(packet, data_length_at, order_of(packet));
    const auto is_zero = [](ByteView bytes) { return as_text(bytes).find_first_not_of('\0') == std::string::npos; };
    if (type < passthrough || type > last_type) {
        return fmt::format("TYPE is {}, not 100 to 108", type);
    }
    if (packet[divide_at] > 1 || (packet[divide_at] == 0 && total != 1)) {
        return fmt::format("DIVIDE is {} with LENGTH {}", packet[divide_at], total);
    }
    if (number < 1 || number > total) {
        return fmt::format("SEQUENCE is {} with LENGTH {}", number, total);
    }
    if (data_length > data_size) {
        return fmt::format("DATA_LENGTH is {}, over the limit of {}", data_length, data_size);
    }
    if (!is_zero(packet.subspan(reserved_at, data_at - reserved_at))) {
        return "the RESERVED bytes are not zero";
    }
    return is_zero(packet.subspan(data_at + data_length)) ? "" : "the padding after DATA_LENGTH bytes is not zero";
}

Header read_header(ByteView packet) {
    const std::endian order = order_of(packet);
    return {static_cast<std::uint8_t>(packet[type_at] & ~unsigned{serial_bit}), (packet[type_at] & serial_bit) != 0,
            load<std::uint32_t>(packet, port_at, order), packet[id_at], order};
}

bool is_whole_packets(ByteView bytes) {
    if (bytes.empty() || bytes.size() % packet_size != 0) {
        return false;
    }
    for (; !bytes.empty(); bytes = bytes.subspan(packet_size)) {
        if (!find_fault(bytes.first(packet_size)).empty()) {
            return false;
        }
    }
    return true;
}

Fragment read_fragment(ByteView bytes) {
    const Header header = read_header(bytes);
    const auto data_length = load<std::uint16_t>(bytes, data_length_at, header.order);
    return {header, bytes[sequence_at], bytes[length_at], bytes.subspan(data_at, data_length)};
}

std::vector<Bytes> encode(const Header& header, ByteView payload) {
    framing::check_size("space-server", payload.size(), 0, max_fragments * data_size);
    std::vector<Bytes> packets(std::max<std::size_t>(1, (payload.size() + data_size - 1) / data_size));
    std::uint8_t number = 0;
    for (Bytes& packet : packets) {
        const ByteView data = payload.first(std::min(payload.size(), data_size));
        payload = payload.subspan(data.size());
        append_int(packet, file_number, header.order);
        packet.push_back(segment_size);
        packet.push_back(header.from_serial ? header.type | serial_bit : header.type);
        packet.push_back(packets.size() > 1 ? 1 : 0);
        packet.push_back(++number);
        packet.push_back(static_cast<std::uint8_t>(packets.size()));
        append_int(packet, header.dest_port, header.order);
        append_int(packet, static_cast<std::uint16_t>(data.size()), header.order);
        packet.push_back(header.id);
        packet.resize(data_at);
        append(packet, data);
        packet.resize(packet_size);
    }
    return packets;
}

bool starts_packet(ByteView bytes) {
    return bytes.size() >= 3 && load<std::uint16_t>(bytes, 0, order_of(bytes)) == file_number &&
           bytes[2] == segment_size;
}

void Options::set_clearing() {
    header.type = upload;
    header.id = clear_id;
    next_id = nullptr;
}

void Options::set_first_id(std::uint8_t id) {
    header.id = id;
    next_id = nullptr;
    if (id < first_resumable_id) {
        next_id = [next = unsigned{id}]() mutable {
            return static_cast<std::uint8_t>(next++ % first_resumable_id);
        };
    }
}

std::vector<Bytes> Layer::encode(ByteView payload) {
    framing::check_size("space-server", payload.size(), 0, options_.max_payload);
    Header header = options_.header;
    header.id = options_.next_id ? options_.next_id() : header.id;
    return space_server::encode(header, payload);
}

void Layer::decode(ByteView frame, const framing::Sink& sink) { take(frame, sink); }

bool Layer::take(ByteView frame, const framing::Sink& sink) {
    if (const std::string fault = find_fault(frame); !fault.empty()) {
        sink.refuse("space-server: " + fault);
        return false;
    }
    const Fragment fragment = read_fragment(frame);
    collect(fragment.header, fragment.number, fragment.total, fragment.data, sink);
    return true;
}

void Layer::collect(const Header& header, std::size_t number, std::size_t total, ByteView data,
                    const framing::Sink& sink) {
    // A counted id comes round again, and what was known of it must be gone by then.
    const auto stale = [&](const Messages::value_type& known) {
        return known.first < first_resumable_id && started_ - known.second.touched >= first_resumable_id - 1;
    };
    for (auto open = open_.begin(); open != open_.end();) {
        const Message& held = open->second;
        const bool replaced = open->first == header.id && (held.header != header || held.parts.total() != total ||
                                                           held.parts.contradicts(number, as_text(data)));
        open = replaced || stale(*open) ? abandon(open, sink) : std::next(open);
    }
    if (const auto done = done_.find(header.id); done != done_.end() && stale(*done)) {
        done_.erase(done);
    }

    const auto [slot, fresh] = open_.try_emplace(header.id, Message{header, Parts(total)});
    Message& message = slot->second;
    started_ += fresh ? 1 : 0;
    message.touched = started_;
    message.parts.put(number, as_text(data));
    if (!message.parts.complete()) {
        return;
    }
    if (options_.keep_repeats || !is_repeat(message)) {
        const std::string payload = message.parts.joined();
        framing::Frame frame{as_bytes(payload),
                             {{"type", header.type},
                              {"source", header.from_serial ? "serial" : "network"},
                              {"dest_port", header.dest_port},
                              {"id", header.id},
                              {"byte_order", header.order == std::endian::big ? "big" : "little"},
                              {"fragments", total}}};
        if (header.carries_text()) {
            frame.fields.push_back({"text", payload});
        }
        sink.accept(frame);
    }
    done_.insert_or_assign(header.id, std::move(message));
    open_.erase(slot);
}

bool Layer::is_repeat(const Message& message) const {
    const auto done = done_.find(message.header.id);
    return done != done_.end() && done->second.header == message.header &&
           message.parts.repeats(done->second.parts);
}

Layer::Messages::iterator Layer::abandon(Messages::iterator message, const framing::Sink& sink) {
    if (const Parts& parts = message->second.parts; !is_repeat(message->second)) {
        std::vector<std::string> numbers;
        for (const unsigned number : parts.missing()) {
            numbers.push_back(std::to_string(number));
        }
        sink.refuse(fmt::format("space-server: message {} is missing fragment{} {} of {}", message->first,
                                numbers.size() > 1 ? "s" : "", join(numbers, ", "), parts.total()));
    }
    return open_.erase(message);
}

void Layer::search(ByteView bytes, const framing::Sink& sink) {
    append(stream_, bytes);
    ByteView rest = stream_;
    while (rest.size() >= packet_size) {
        const ByteView packet = rest.first(packet_size);
        const bool found = starts_packet(packet);
        skipped_ += found ? 0 : 1;
        const bool well_formed = found && take(packet, sink);
        // A malformed packet may be a cut one, with the next starting inside it.
        rest = rest.subspan(well_formed ? packet_size : 1);
    }
    stream_.erase(stream_.begin(), stream_.end() - static_cast<std::ptrdiff_t>(rest.size()));
}

void Layer::finish(const framing::Sink& sink) {
    for (std::size_t at = 0; at < stream_.size(); ++at) {
        if (starts_packet(ByteView(stream_).subspan(at))) {
            sink.refuse(fmt::format("space-server: the input ends {} bytes into a packet", stream_.size() - at));
            break;
        }
    }
    if (started_ == 0 && skipped_ + stream_.size() > 0) {
        sink.refuse("space-server: no packet found");
    }
    stream_.clear();
    skipped_ = 0;
    while (!open_.empty()) {
        abandon(open_.begin(), sink);
    }
}

}  // namespace groundpipe::space_server

namespace groundpipe::framing {
namespace {

std::uint8_t parse_type(const std::string& text) {
    if (all_digits(text)) {
        return static_cast<std::uint8_t>(parse_number(text, space_server::passthrough, space_server::last_type));
    }
    constexpr std::array<std::uint8_t, 7> numbers{100, 101, 102, 103, 104, 107, 108};
    return numbers.at(
        index_of(text, {"passthrough", "script", "measure", "shell", "upload", "kill", "interactive"}));
}

std::unique_ptr<Layer> make_space_server(const Options& given, const Context& context) {
    // A satellite is given every copy that the ground sends.
    space_server::Options options{.next_id = context.next_tel_id, .keep_repeats = context.side == Side::satellite};
    space_server::Header& header = options.header;
    given.read("type", [&](const std::string& text) { header.type = parse_type(text); });
    header.from_serial = given.choice("source", {"serial", "network"}) != 1U;
    header.order = given.choice("byte-order", {"big", "little"}) == 1U ? std::endian::little : std::endian::big;
    given.number("dest-port", header.dest_port, 0, UINT32_MAX);
    given.number("max-payload", options.max_payload, 1, options.max_payload);
    if (given.has("id")) {
        given.number("id", header.id, 0, 254);
        options.set_first_id(header.id);
    }
    if (given.has("clear")) {
        options.set_clearing();
    }
    return std::make_unique<space_server::Layer>(options);
}

}  // namespace

Kind space_server_kind() {
    return {"space-server",
            {{"type", "TYPE",
              "passthrough (default), script, measure, shell, upload, kill, interactive, or 100 to 108"},
             {"source", "serial|network", "The source bit (serial)"},
             {"dest-port", "N", "The port that passthrough data goes to (0)"},
             {"id", "N", "The first TEL_ID; 244 to 254 are resumable and do not count"},
             {"byte-order", "big|little", "Of the header's numbers (big)"},
             {"max-payload", "N", "Refuse longer payloads"},
             {"clear", "N", "Write the packet that clears a resumable transfer"}},
            make_space_server};
}

}  // namespace groundpipe::framing
