// Holds a run of bytes that belong to no binary frame, until it shows where text of a known format begins in it.
#pragma once

#include <optional>

#include "base/lines.hpp"
#include "capture/reader.hpp"

namespace groundpipe::capture {

class TextFinder {
public:
    struct Text {
        Format format = Format::hex;
        std::size_t start = 0;         ///< Among the held bytes; those before it are noise.
        std::size_t lines_before = 0;  ///< How many lines ended in the noise.
    };

    /// `opens_stream` says that nothing came before the run.
    explicit TextFinder(bool opens_stream) : opens_stream_(opens_stream), clean_(opens_stream) {}
    TextFinder(const TextFinder&) = delete;
    TextFinder& operator=(const TextFinder&) = delete;

    /// Takes bytes until it is sure, and returns the rest.
    [[nodiscard]] ByteView feed(ByteView bytes);
    /// Looks at a last line that has no ending.
    void finish();

    [[nodiscard]] const std::optional<Text>& text() const { return text_; }
    /// Whether the text is more than the inside of a cut frame could be.
    [[nodiscard]] bool sure() const { return sure_; }
    [[nodiscard]] ByteView held() const { return held_; }
    /// The first bytes of the run, even if noise has been let go since.
    [[nodiscard]] ByteView opening() const { return opening_; }
    [[nodiscard]] bool holds_all() const { return size_ == held_.size(); }

private:
    void take(std::uint8_t byte);
    void end_line(std::string_view line);
    void look_for_format(std::string_view line);
    void probe_wide_text();
    void take_wide_line(const Line& line);
    void probe_long_json();
    void make_room();
    [[nodiscard]] bool may_be_raw_packet() const;

    bool opens_stream_;
    bool clean_;  ///< The stream has had nothing but blank lines and comments.
    bool noisy_ = false;
    bool sure_ = false;
    std::optional<Text> text_;
    Text after_noise_;
    Bytes held_;
    Bytes opening_;
    std::uint64_t size_ = 0;
    std::size_t line_start_ = 0;
    std::size_t lines_ = 0;
    std::size_t fences_ = 0;
    std::size_t probed_ = 0;
    std::optional<Format> wide_format_;
    LineSplitter wide_lines_{[this](const Line& line) { take_wide_line(line); }};
};

}  // namespace groundpipe::capture
