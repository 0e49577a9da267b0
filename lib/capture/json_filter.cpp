#include "capture/json_filter.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace groundpipe::capture {
namespace {

constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

}  // namespace

void JsonFilter::finish() {
    split(decoder_.finish());
    settle_line();
    scanner_.break_off(line_);
}

void JsonFilter::split(std::string_view text) {
    while (!text.empty()) {
        const std::string_view piece = take_while(text, [](char c) { return c != '\n' && c != '\r'; });
        after_cr_ = after_cr_ && piece.empty();
        take(piece);
        if (text.empty()) {
            return;
        }
        const bool completes_crlf = after_cr_ && text[0] == '\n';
        after_cr_ = text[0] == '\r';
        text.remove_prefix(1);
        if (!completes_crlf) {
            settle_line();
            scanner_.end_line();
            handlers_.pass("\n");
            route_ = Route::undecided;
            ++line_;
        }
    }
}

void JsonFilter::take(std::string_view text) {
    if (route_ == Route::undecided) {
        const std::size_t wanted = std::min(text.size(), json_head_size - head_.size());
        head_.append(text.substr(0, wanted));
        text.remove_prefix(wanted);
        if (head_.size() < json_head_size) {
            return;
        }
        decide();
    }
    send(text);
}

void JsonFilter::settle_line() {
    if (route_ == Route::undecided) {
        decide();
    }
}

void JsonFilter::decide() {
    if (scanner_.is_open() && interrupts_document()) {
        scanner_.break_off(line_);
    }
    const bool is_document = scanner_.is_open() || (handlers_.expects_json() && opens_json_document(head_));
    route_ = is_document ? Route::scanner : Route::lines;
    send(head_);
    head_.clear();
}

// A file that was cut short may be followed by another.
bool JsonFilter::interrupts_document() const {
    if (head_.starts_with('{') || head_.starts_with('[')) {
        return !scanner_.expects_value();
    }
    const bool may_be_json = head_.empty() || contains(" \t\"]},", head_.substr(0, 1));
    return !may_be_json && (is_uart_line(head_) || is_satnogs_line(head_) || spells_downlink_header(head_));
}

void JsonFilter::send(std::string_view text) {
    while (route_ == Route::scanner && !text.empty()) {
        // Documents may follow one another on a line, each with the byte-order mark of its file.
        const bool is_filling = is_blank(text[0]) || contains(byte_order_mark, text.substr(0, 1));
        if (scanner_.is_open() || text[0] == '{' || text[0] == '[') {
            text = scanner_.feed(text, line_);
        } else if (is_filling || text[0] == ',') {
            text.remove_prefix(1);
        } else {
            route_ = Route::lines;
        }
    }
    if (!text.empty()) {
        handlers_.pass(text);
    }
}

}  // namespace groundpipe::capture
