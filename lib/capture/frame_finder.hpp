// Divides a stream into the frames of the binary formats and the loose bytes between them.
#pragma once

#include <functional>

#include "capture/sighting.hpp"

namespace groundpipe::capture {

class FrameFinder {
public:
    /// Each is told where in the stream its bytes start.
    struct Handlers {
        /// A KISS frame comes without its first C0 if that closed the frame before.
        std::function<void(Framing, ByteView, std::uint64_t)> frame;
        /// Text or noise, in pieces of any size.
        std::function<void(ByteView, std::uint64_t)> loose;
    };

    explicit FrameFinder(Handlers handlers) : handlers_(std::move(handlers)) {}

    void feed(ByteView bytes);
    void idle();
    void finish();

private:
    [[nodiscard]] bool settled() const;
    [[nodiscard]] ByteView from(std::uint64_t offset) const { return window_.subspan(offset - window_start_); }
    [[nodiscard]] std::uint64_t window_end() const { return window_start_ + window_.size(); }
    [[nodiscard]] Sighting sight();
    void scan();
    void take(const Sighting& frame);
    void pass_over();
    void move_to(std::uint64_t offset);
    void hand_over_loose();

    Handlers handlers_;
    Bytes kept_;
    ByteView window_;  ///< The bytes in view, during a scan.
    std::uint64_t window_start_ = 0;
    std::uint64_t position_ = 0;
    std::uint64_t handed_over_ = 0;
    /// Where to search again if no frame follows the latest: one that was cut has swallowed the start of the next.
    std::uint64_t fall_back_to_ = 0;
    /// Up to here, the opening bytes explain the stream as a raw packet or as UTF-16.
    std::uint64_t explained_until_ = 0;
    std::size_t good_kiss_bytes_ = 0;
    Place place_{.at_start = true};
};

}  // namespace groundpipe::capture
