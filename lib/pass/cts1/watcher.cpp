#include "pass/send/watcher.hpp"

#include "cts1/layered.hpp"

namespace groundpipe::pass {

Watcher::Watcher(Handlers handlers, capture::Format format)
    : Watcher(std::move(handlers), [format](const capture::Listener& listener) {
          return capture::make_datagram_reader(format, listener);
      }) {}

Watcher::Watcher(Handlers handlers,
                 const std::function<std::unique_ptr<capture::Reader>(const capture::Listener&)>& open)
    : handlers_(std::move(handlers)),
      reassembler_([this](const cts1::Record& record) { take(record); }),
      listener_{[this](ByteView packet, const cts1::Origin& origin) { take(decoder_.decode(packet, origin)); },
                [this](const cts1::Record& record) { take(record); },
                [this](const framing::Frame& frame, const cts1::Origin& origin) { take(frame, origin); }},
      reader_(open(listener_)) {}

void Watcher::take(const framing::Frame& frame, const cts1::Origin& origin) {
    if (const std::optional<Bytes> packet = cts1::packet_in(frame)) {
        take(decoder_.decode(*packet, origin));
    }
}

void Watcher::feed(ByteView bytes, bool whole) {
    if (whole) {
        reader_->feed_datagram(bytes);
    } else {
        reader_->feed(bytes);
    }
}

void Watcher::take(const cts1::Record& record) {
    if (handlers_.any) {
        handlers_.any(record);
    }
    if (const auto* response = std::get_if<cts1::Response>(&record.body)) {
        if (response->missing.empty()) {
            handlers_.response(*response);
        }
        if (response->is_part()) {
            reassembler_.add(record);
        }
    } else if (const auto* log = std::get_if<cts1::Log>(&record.body)) {
        const std::string_view message = log->parsed ? log->message : log->text;
        if (message == cts1::repeated_tssent_message) {
            handlers_.repeat_dropped();
        } else if (message.starts_with(cts1::download_complete_message)) {
            handlers_.download(true);
        }
    } else if (const auto* beacon = std::get_if<cts1::Beacon>(&record.body);
               beacon != nullptr && beacon->live_uptime()) {
        handlers_.beacon(*beacon);
    } else if (std::holds_alternative<cts1::FileChunk>(record.body)) {
        handlers_.download(false);
    }
}

}  // namespace groundpipe::pass
