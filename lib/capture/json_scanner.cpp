#include "capture/json_scanner.hpp"

#include <fmt/core.h>

#include "base/text.hpp"

namespace groundpipe::capture {
namespace {

constexpr std::size_t most_nested_arrays = 16;
constexpr std::size_t most_bytes_shown = 4096;
constexpr std::string_view results_key = "\"results\"";

bool ends_in_results_key(std::string_view text) {
    text = trim(text);
    if (!text.ends_with(':')) {
        return false;
    }
    text = trim(text.substr(0, text.size() - 1));
    return text.size() >= results_key.size() && iequals(text.substr(text.size() - results_key.size()), results_key);
}

bool opens_page(std::string_view members) {
    if (names_a_packet(members.substr(0, members.find('[')))) {
        return false;
    }
    const bool has_paging = members.starts_with("\"count\"") || members.starts_with("\"next\"");
    return contains(lowered(members), results_key) || (has_paging && members.ends_with(','));
}

}  // namespace

bool opens_json_document(std::string_view head) {
    consume(head, "\xEF\xBB\xBF");
    head = trim(head);
    if (consume(head, "{")) {
        head = trim(head);
        return head.empty() || (head.starts_with('"') && opens_page(head));
    }
    if (!head.starts_with('[')) {
        return false;
    }
    take_while(head, [](char c) { return c == '[' || is_blank(c); });
    return head.empty() || head == "]" || head.starts_with('{') || head.starts_with('"');
}

std::string_view JsonScanner::feed(std::string_view text, std::size_t line) {
    line_ = line;
    for (std::size_t at = 0; at < text.size(); ++at) {
        take(text[at]);
        if (!is_open()) {
            return text.substr(at + 1);
        }
    }
    return {};
}

void JsonScanner::end_line() {
    // No string goes on past its line, so a lost quote costs one record.
    in_string_ = false;
    escaped_ = false;
    if (holding_ == Holding::record) {
        hold('\n');
    }
}

void JsonScanner::break_off(std::size_t line) {
    if (is_open()) {
        report("the JSON breaks off before its closing bracket", line);
    }
    arrays_.clear();
    holding_ = Holding::nothing;
    held_.clear();
    depth_ = 0;
    in_string_ = false;
    escaped_ = false;
}

void JsonScanner::take(char c) {
    if (in_string_) {
        take_in_string(c);
        return;
    }
    last_ = is_blank(c) ? last_ : c;
    const bool ends_bare_value = holding_ == Holding::record && depth_ == 0 && (c == ',' || c == ']');
    if (ends_bare_value) {
        close_value();
    }
    if (holding_ == Holding::nothing) {
        take_between_records(c);
        return;
    }
    const bool may_nest = c == '[' && depth_ == 1 && arrays_.size() < most_nested_arrays;
    if (may_nest && ends_in_results_key(held_) && !names_a_packet(held_)) {
        arrays_.push_back(Array::results);
        holding_ = Holding::nothing;
        held_.clear();
        return;
    }
    hold(c);
    in_string_ = c == '"';
    if (c == '{' || c == '[') {
        ++depth_;
    } else if ((c == '}' || c == ']') && depth_ > 0) {
        --depth_;
        if (depth_ == 0) {
            close_value();
        }
    }
}

void JsonScanner::take_between_records(char c) {
    if (is_blank(c) || c == ',') {
        return;
    }
    if (c == '[' && arrays_.size() < most_nested_arrays) {
        arrays_.push_back(Array::plain);
    } else if (c == ']' && !arrays_.empty()) {
        holding_ = arrays_.back() == Array::results ? Holding::rest_of_page : Holding::nothing;
        depth_ = 1;
        arrays_.pop_back();
    } else {
        holding_ = Holding::record;
        record_line_ = line_;
        depth_ = c == '{' || c == '[' ? 1 : 0;
        in_string_ = c == '"';
        hold(c);
    }
}

void JsonScanner::take_in_string(char c) {
    hold(c);
    in_string_ = escaped_ || c != '"';
    escaped_ = !escaped_ && c == '\\';
}

void JsonScanner::hold(char c) {
    if (held_.size() <= max_line_size) {
        held_.push_back(c);
    }
}

void JsonScanner::close_value() {
    if (holding_ == Holding::record) {
        read_record();
    } else if (names_a_packet(held_)) {
        report("a packet stands after the \"results\" of its object, where it is not read", line_);
    }
    holding_ = Holding::nothing;
    held_.clear();
}

void JsonScanner::read_record() {
    if (held_.size() > max_line_size) {
        report(fmt::format("a JSON record is longer than the limit of {} bytes", max_line_size), record_line_);
        return;
    }
    const std::string object = held_.starts_with('"') ? fmt::format(R"({{"frame":{}}})", held_) : held_;
    // The reader of JSON Lines would take this for a comment.
    auto fault = object.starts_with('#') ? "not JSON" : records_->read({object, record_line_});
    if (fault) {
        report(std::move(*fault), record_line_);
    }
}

void JsonScanner::report(std::string cause, std::size_t line) const {
    listener_.damage(std::move(cause), as_bytes(std::string_view(held_).substr(0, most_bytes_shown)), {line});
}

}  // namespace groundpipe::capture
