// Takes the downlink out of Space Server packets, whichever format brought them. Other packets pass unchanged.
// A server may give every message the same TEL_ID, so a repeat is a new message, and fragments that arrive out
// of order may belong to two.
#include "framing/space_server.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "capture/formats.hpp"
#include "capture/landmarks.hpp"
#include "framing/csp.hpp"
#include "framing/kiss.hpp"

namespace groundpipe::capture {
namespace {

using namespace std::string_view_literals;

// A message is given up when this many others have begun since, well before a counted TEL_ID comes round.
constexpr std::uint64_t patience = 32;

bool ends_in_good_crc(ByteView payload) {
    bool good = csp::has_either_crc(payload);
    kiss::Reader().feed(payload, [&](const kiss::Frame& frame) { good = good || csp::has_either_crc(frame.data); });
    return good;
}

bool looks_like_kiss(ByteView payload) {
    const std::string_view text = as_text(payload);
    const bool opens = text.starts_with("\xC0\0"sv) || text.starts_with("\xC0\x09") || text.starts_with("\xC0\xC0");
    return (opens && text.ends_with('\xC0')) || landmarks::has_header_in_kiss(text);
}

// Passthrough data is a packet a message, or else a KISS stream that messages may cut anywhere.
class Passthrough {
public:
    explicit Passthrough(const Listener& listener) : listener_(listener) {}

    void take(ByteView payload, const Origin& origin) {
        const bool is_packet = landmarks::has_header(payload) && !inside_frame_;
        if (is_packet || payload.empty() || (!kiss_ && !looks_like_kiss(payload))) {
            listener_.packet(payload, origin);
            return;
        }
        if (!kiss_) {
            kiss_ = make_kiss(from_kiss_);
        }
        origin_ = origin;
        inside_frame_ = payload.back() != kiss::fend;
        kiss_->feed(payload);
        origin_.station = {};
    }

    void finish() {
        if (kiss_) {
            kiss_->finish();
        }
    }

private:
    void take_packet(ByteView packet, const Origin& in_kiss) const {
        Origin origin = origin_;
        if (in_kiss.received) {
            origin.received = in_kiss.received;
        }
        listener_.packet(packet, origin);
    }

    const Listener& listener_;
    Origin origin_;
    bool inside_frame_ = false;
    Listener from_kiss_{[this](ByteView packet, const Origin& origin) { take_packet(packet, origin); },
                        [this](const auto& record) { listener_.record({record.body, origin_}); }};
    std::unique_ptr<Reader> kiss_;
};

struct Message {
    space_server::Header header;
    Parts parts;
    /// The fragments since their numbers last stepped back. They may be the start of the next message.
    Parts latest;
    std::size_t last_number = 0;
    std::uint64_t begun = 0;
    Origin origin;
};

class Unwrapper final : public Reader {
public:
    Unwrapper(Format format, const Listener& listener, PacketTest is_defined)
        : listener_(listener),
          is_defined_(std::move(is_defined)),
          passthrough_(listener),
          wrapped_{[this](ByteView packet, const Origin& origin) { take(packet, origin); },
                   [this](const auto& record) { listener_.record(record); }},
          reader_(make_plain_reader(format, wrapped_)) {}

    void feed(ByteView bytes) override { reader_->feed(bytes); }
    void idle() override { reader_->idle(); }

    void finish() override {
        reader_->finish();
        for (const Message& message : std::exchange(open_, {})) {
            report_missing(message, message.parts);
        }
        passthrough_.finish();
    }

private:
    void take(ByteView packet, const Origin& origin) {
        // The size is tested first because it rules out nearly every packet at no cost.
        const bool may_be_wrapped = begun_ > 0 || packet.size() % space_server::packet_size == 0;
        if (may_be_wrapped && space_server::starts_packet(packet)) {
            take_lookalike(packet, origin);
        } else {
            listener_.packet(packet, origin);
        }
    }

    void take_lookalike(ByteView packets, const Origin& origin) {
        const bool is_users = is_defined_ && is_defined_(packets);
        const bool well_formed = space_server::is_whole_packets(packets);
        if (is_users || (!well_formed && begun_ == 0)) {
            listener_.packet(packets, origin);
        } else if (!well_formed) {
            listener_.damage("Space Server: " + space_server::find_fault(packets), packets, origin);
        } else {
            for (; !packets.empty(); packets = packets.subspan(space_server::packet_size)) {
                collect(space_server::read_fragment(packets), origin);
            }
        }
    }

    void collect(const space_server::Fragment& fragment, const Origin& origin) {
        give_up_on_old(fragment);
        const auto message = message_of(fragment, origin);
        if (fragment.number < message->last_number) {
            message->latest = Parts(fragment.total);
        }
        message->last_number = fragment.number;
        message->parts.put(fragment.number, as_text(fragment.data));
        message->latest.put(fragment.number, as_text(fragment.data));
        if (!message->parts.complete()) {
            return;
        }
        const std::string payload = message->parts.joined();
        const bool is_one_message =
            message->latest.complete() || ids_differ_ || ends_in_good_crc(as_bytes(payload));
        if (!is_one_message) {
            keep_only_latest(*message);
            return;
        }
        open_.erase(message);
        if (fragment.header.type == space_server::passthrough) {
            passthrough_.take(as_bytes(payload), origin);
        } else {
            listener_.damage(fmt::format("Space Server sent a message of its own, of TYPE {}: {}",
                                         fragment.header.type, quote(payload)),
                             as_bytes(payload), origin);
        }
    }

    void give_up_on_old(const space_server::Fragment& fragment) {
        for (auto message = open_.begin(); message != open_.end();) {
            const bool same_id = message->header.id == fragment.header.id;
            const bool same_form = message->header == fragment.header && message->parts.total() == fragment.total;
            const bool stale = begun_ - message->begun > patience;
            const bool contradicted =
                same_form && message->parts.contradicts(fragment.number, as_text(fragment.data));
            if (contradicted && !stale && continues_latest(*message, fragment)) {
                keep_only_latest(*message);
                ++message;
            } else if (stale || contradicted || (same_id && !same_form)) {
                report_missing(*message, message->parts);
                message = open_.erase(message);
            } else {
                ++message;
            }
        }
    }

    static bool continues_latest(const Message& message, const space_server::Fragment& fragment) {
        return fragment.number > message.last_number;
    }

    std::vector<Message>::iterator message_of(const space_server::Fragment& fragment, const Origin& origin) {
        const auto same_header = [&](const Message& message) { return message.header == fragment.header; };
        if (const auto known = std::ranges::find_if(open_, same_header); known != open_.end()) {
            return known;
        }
        ids_differ_ = begun_ > 0 && last_id_ != fragment.header.id;
        last_id_ = fragment.header.id;
        ++begun_;
        const Origin where{origin.line, origin.byte, origin.received};
        open_.push_back({fragment.header, Parts(fragment.total), Parts(fragment.total), 0, begun_, where});
        return std::prev(open_.end());
    }

    // The older fragments were those of a message whose start was lost.
    void keep_only_latest(Message& message) const {
        Parts older(message.parts.total());
        for (const unsigned number : message.latest.missing()) {
            if (message.parts.has(number)) {
                older.put(number, "");
            }
        }
        report_missing(message, older);
        message.parts = message.latest;
    }

    void report_missing(const Message& message, const Parts& parts) const {
        std::vector<std::string> numbers;
        for (const unsigned number : parts.missing()) {
            numbers.push_back(std::to_string(number));
        }
        listener_.damage(fmt::format("Space Server: message {} is missing fragment{} {} of {}", message.header.id,
                                     numbers.size() > 1 ? "s" : "", join(numbers, ", "), parts.total()),
                         as_bytes(parts.joined()), message.origin);
    }

    const Listener& listener_;
    PacketTest is_defined_;
    Passthrough passthrough_;
    std::vector<Message> open_;
    std::uint64_t begun_ = 0;
    std::uint8_t last_id_ = 0;
    bool ids_differ_ = false;  ///< Those of the last two messages to begin.
    Listener wrapped_;
    std::unique_ptr<Reader> reader_;
};

}  // namespace

std::unique_ptr<Reader> make_unwrapper(Format format, const Listener& listener, PacketTest is_defined) {
    return std::make_unique<Unwrapper>(format, listener, std::move(is_defined));
}

}  // namespace groundpipe::capture
