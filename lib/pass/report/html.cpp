#include "pass/report/html.hpp"

#include <fmt/core.h>

#include <cmath>

#include "base/text.hpp"

namespace groundpipe::pass {
namespace {

void append_escaped(char c, std::string& html) {
    switch (c) {
        case '&':
            html += "&amp;";
            break;
        case '<':
            html += "&lt;";
            break;
        case '>':
            html += "&gt;";
            break;
        case '"':
            html += "&quot;";
            break;
        case '\'':
            html += "&#39;";
            break;
        default:
            html += c;
    }
}

}  // namespace

std::string escaped(std::string_view text) {
    std::string html;
    std::string_view before;
    for (std::string_view line : split(text, '\n')) {
        line.remove_suffix(line.ends_with('\r') ? 1 : 0);
        html += before;
        for (const char c : printable(line)) {
            append_escaped(c, html);
        }
        before = "\n";
    }
    return html;
}

std::string short_number(double value) {
    const bool is_long = std::abs(value) >= 1e6 && std::abs(value) < 1e13;
    return is_long ? fmt::format("{:.0f}", value) : fmt::format("{:.6g}", value);
}

}  // namespace groundpipe::pass
