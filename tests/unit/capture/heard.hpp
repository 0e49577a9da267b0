// Collects what a capture reader makes of a stream.
#pragma once

#include "capture/reader.hpp"
#include "cts1/crc_judge.hpp"
#include "support/support.hpp"

namespace groundpipe::test {

struct Heard {
    std::vector<Bytes> packets;
    std::vector<std::string> texts;
    std::vector<std::string> damage;
    /// The line or byte of everything above, in order.
    std::vector<std::uint64_t> places;
    /// What a live reader would have had: how many packets, and those with a good CRC.
    std::size_t before_the_end = 0;
    std::vector<Bytes> intact_before_the_end;

    bool operator==(const Heard&) const = default;
};

struct Hearer {
    explicit Hearer(capture::Format format = capture::Format::automatic)
        : reader(capture::make_reader(format, listener)) {}

    void take_packet(ByteView packet, const cts1::Origin& origin) {
        heard.packets.push_back(to_bytes(packet));
        heard.places.push_back(origin.line + origin.byte);
    }

    void take_record(const cts1::Record& record) {
        if (const auto* damage = std::get_if<cts1::Damage>(&record.body)) {
            heard.damage.push_back(damage->cause);
        } else if (const auto* log = std::get_if<cts1::Log>(&record.body)) {
            heard.texts.emplace_back(log->text);
        }
        heard.places.push_back(record.origin.line + record.origin.byte);
    }

    Heard finish() {
        heard.before_the_end = heard.packets.size();
        std::ranges::copy_if(heard.packets, std::back_inserter(heard.intact_before_the_end), cts1::has_good_crc);
        reader->finish();
        return heard;
    }

    Heard heard;
    capture::Listener listener{[this](ByteView packet, const cts1::Origin& origin) { take_packet(packet, origin); },
                               [this](const cts1::Record& record) { take_record(record); }};
    std::unique_ptr<capture::Reader> reader;
};

inline Heard hear(std::string_view stream, Random& random) {
    Hearer hearer;
    random.in_pieces(stream, [&](std::string_view piece) { hearer.reader->feed(as_bytes(piece)); });
    return hearer.finish();
}

inline Heard hear_at_once(std::string_view stream, capture::Format format = capture::Format::automatic) {
    Hearer hearer(format);
    hearer.reader->feed(as_bytes(stream));
    return hearer.finish();
}

}  // namespace groundpipe::test
