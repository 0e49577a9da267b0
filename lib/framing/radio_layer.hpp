// What the radio layers share. Their frames are:  preamble | sync word | size word (3) | body
// and can start at any bit of a stream, in either polarity.
#pragma once

#include <optional>

#include "framing/layer.hpp"

namespace groundpipe::framing {

class RadioLayer : public Layer {
public:
    void search(ByteView bytes, const Sink& sink) override { search_bits(bytes, 8 * bytes.size(), sink); }
    void search_bits(ByteView bits, std::size_t count, const Sink& sink) override;
    void finish(const Sink& sink) override;

protected:
    /// The last 32 bits of each sync word that starts a frame.
    RadioLayer(std::string_view name, std::vector<std::uint32_t> sync_words)
        : name_(name), sync_words_(std::move(sync_words)) {}

    /// The length of the body that a size word announces, or the reason to refuse it.
    [[nodiscard]] virtual std::variant<std::size_t, std::string_view> body_size(std::uint32_t word) const = 0;

    /// Checks and repairs a body in place, and fills in `frame`. Returns the reason to refuse it, if any.
    [[nodiscard]] virtual std::string_view open(std::uint32_t word, std::span<std::uint8_t> body,
                                                Frame& frame) const = 0;

    static void append_size_word(Bytes& frame, std::uint32_t word);

private:
    enum class Outcome { taken, refused, needs_more };

    void scan(bool at_end, const Sink& sink);
    Outcome try_frame(int sync_errors, bool at_end, const Sink& sink);
    [[nodiscard]] std::uint32_t word_at(std::size_t bit) const;

    std::string_view name_;
    std::vector<std::uint32_t> sync_words_;
    Bytes bits_;
    std::size_t count_ = 0;     // bits held
    std::size_t position_ = 0;  // the next place to try
    std::uint64_t dropped_ = 0;
    bool inverted_ = false;  // the sync word at position_ is
    Bytes body_;
    Frame frame_;
};

}  // namespace groundpipe::framing
