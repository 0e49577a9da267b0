#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "base/encoding.hpp"

namespace groundpipe {

inline constexpr std::size_t max_line_size = 1U << 20U;

struct Line {
    std::string_view text;  ///< Without its ending.
    std::size_t number = 0;
    bool too_long = false;  ///< Past max_line_size: `text` is its start, and the rest is passed over.
};

/// The message for a Line that is too_long.
[[nodiscard]] std::string line_too_long();

/// Cuts a stream in any encoding that TextDecoder knows into lines that end in LF, CRLF or CR, in bounded memory.
class LineSplitter {
public:
    using Handler = std::function<void(const Line&)>;

    explicit LineSplitter(Handler handler) : handler_(std::move(handler)) {}

    void feed(std::string_view bytes) { split(decoder_.feed(bytes)); }
    /// Delivers a last line that has no ending.
    void finish();

private:
    void split(std::string_view text);
    void hold(std::string_view text);
    void deliver(std::string_view text);

    Handler handler_;
    TextDecoder decoder_;
    std::string partial_;
    std::size_t number_ = 0;
    bool skipping_ = false;
    bool after_cr_ = false;
};

/// Every line of a text that is all in memory.
void for_each_line(std::string_view text, const LineSplitter::Handler& handler);

/// Trims a line of a pipe or a plan and drops its comment, which begins at a `#` that starts the line or
/// follows white space outside parentheses.
[[nodiscard]] std::string_view strip_comment(std::string_view line);

}  // namespace groundpipe
