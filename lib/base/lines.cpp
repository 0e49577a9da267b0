#include "base/lines.hpp"

#include <fmt/core.h>

#include "base/text.hpp"

namespace groundpipe {

std::string line_too_long() { return fmt::format("the line is longer than the limit of {} bytes", max_line_size); }

void LineSplitter::split(std::string_view text) {
    // Each ending is searched for again only once it has been passed, which keeps the scan linear.
    std::size_t lf = text.find('\n');
    std::size_t cr = text.find('\r');
    std::size_t start = 0;
    for (std::size_t end = 0; (end = std::min(lf, cr)) != std::string_view::npos; start = end + 1) {
        const std::string_view piece = text.substr(start, end - start);
        const bool second_half_of_crlf = after_cr_ && piece.empty() && end == lf;
        after_cr_ = end == cr;
        (after_cr_ ? cr : lf) = text.find(text[end], end + 1);
        if (second_half_of_crlf) {
            continue;
        }
        if (partial_.empty() && !skipping_ && piece.size() <= max_line_size) {
            deliver(piece);
            continue;
        }
        hold(piece);
        if (!skipping_) {
            deliver(partial_);
        }
        partial_.clear();
        skipping_ = false;
    }
    if (start < text.size()) {
        after_cr_ = false;
        hold(text.substr(start));
    }
}

void LineSplitter::hold(std::string_view text) {
    if (skipping_) {
        return;
    }
    partial_ += text.substr(0, max_line_size + 1 - partial_.size());
    if (partial_.size() > max_line_size) {
        skipping_ = true;
        handler_({std::string_view(partial_).substr(0, 64), ++number_, true});
    }
}

void LineSplitter::deliver(std::string_view text) {
    // Files joined with cat carry their byte-order marks into the middle; DOS ends a file with Ctrl-Z.
    consume(text, "\xEF\xBB\xBF");
    handler_({text == "\x1A" ? "" : text, ++number_});
}

void LineSplitter::finish() {
    split(decoder_.finish());
    if (!partial_.empty() && !skipping_) {
        deliver(partial_);
    }
    partial_.clear();
}

void for_each_line(std::string_view text, const LineSplitter::Handler& handler) {
    LineSplitter splitter(handler);
    splitter.feed(text.substr(0, 4));
    splitter.feed(text.substr(std::min<std::size_t>(4, text.size())));
    splitter.finish();
}

std::string_view strip_comment(std::string_view line) {
    if (line.find('#') == std::string_view::npos) {
        return trim(line);
    }
    bool in_parentheses = false;
    for (std::size_t i = 0; i < line.size(); ++i) {
        if (line[i] == '#' && !in_parentheses && (i == 0 || is_blank(line[i - 1]))) {
            return trim(line.substr(0, i));
        }
        in_parentheses = line[i] == '(' || (in_parentheses && line[i] != ')');
    }
    return trim(line);
}

}  // namespace groundpipe
