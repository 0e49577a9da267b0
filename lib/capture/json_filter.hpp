// Takes JSON documents out of a text before it is cut into lines, since a whole archive may stand on one line.
#pragma once

#include "capture/json_scanner.hpp"

namespace groundpipe::capture {

/// A line is judged by this much of it.
inline constexpr std::size_t json_head_size = 4096;

class JsonFilter {
public:
    struct Handlers {
        /// All other text, and every line ending, so that the lines keep their numbers.
        std::function<void(std::string_view)> pass;
        /// False while the text is of another format, in which JSON may be the text of a response.
        std::function<bool()> expects_json;
    };

    JsonFilter(std::size_t lines_before, const Listener& listener, Handlers handlers)
        : handlers_(std::move(handlers)), scanner_(listener), line_(lines_before + 1) {}

    void feed(std::string_view bytes) { split(decoder_.feed(bytes)); }
    void finish();

private:
    enum class Route { undecided, lines, scanner };

    void split(std::string_view text);
    void take(std::string_view text);
    void decide();
    void send(std::string_view text);
    void settle_line();
    [[nodiscard]] bool interrupts_document() const;

    Handlers handlers_;
    TextDecoder decoder_;
    JsonScanner scanner_;
    Route route_ = Route::undecided;
    std::string head_;
    std::size_t line_;
    bool after_cr_ = false;
};

}  // namespace groundpipe::capture
