#pragma once

#include "capture/reader.hpp"
#include "cts1/decoder.hpp"
#include "cts1/reassembler.hpp"

namespace groundpipe::pass {

/// Reads the downlink, in any capture format, for what bears on commands.
class Watcher {
public:
    struct Handlers {
        /// Each part of a long response as it comes, and then every response once it is whole.
        std::function<void(const cts1::Response&)> response;
        /// The satellite dropped a command because it had seen its tssent.
        std::function<void()> repeat_dropped;
        /// Only those that are live and of a known layout.
        std::function<void(const cts1::Beacon&)> beacon;
        /// A file chunk came, or the download ended.
        std::function<void(bool ended)> download;
        /// If set, hears of every record first.
        cts1::RecordHandler any;
    };

    explicit Watcher(Handlers handlers, capture::Format format = capture::Format::automatic);
    Watcher(Handlers handlers,
            const std::function<std::unique_ptr<capture::Reader>(const capture::Listener&)>& open);
    Watcher(const Watcher&) = delete;
    Watcher& operator=(const Watcher&) = delete;

    /// `whole` says that the bytes are one datagram.
    void feed(ByteView bytes, bool whole);
    /// As capture::Reader::idle.
    void idle() { reader_->idle(); }

private:
    void take(const cts1::Record& record);
    void take(const framing::Frame& frame, const cts1::Origin& origin);

    Handlers handlers_;
    cts1::Decoder decoder_;
    cts1::Reassembler reassembler_;
    capture::Listener listener_;
    std::unique_ptr<capture::Reader> reader_;
};

}  // namespace groundpipe::pass
