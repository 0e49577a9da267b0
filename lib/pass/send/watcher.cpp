#include "pass/send/watcher.hpp"

namespace groundpipe::pass {

Watcher::Watcher(Handlers handlers, capture::Format format)
    : handlers_(std::move(handlers)),
      format_(format),
      reassembler_([this](const cts1::Record& record) { take(record); }),
      listener_{[this](ByteView packet, const cts1::Origin& origin) { take(decoder_.decode(packet, origin)); },
                [this](const cts1::Record& record) { take(record); }},
      reader_(capture::make_datagram_reader(format_, listener_)) {}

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
