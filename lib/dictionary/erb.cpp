#include "dictionary/erb.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace groundpipe::dictionary {
namespace {

const std::string* value_of(std::string_view name, const RubyScope& scope) {
    if (name == "target_name") {
        return scope.target.empty() ? nullptr : &scope.target;
    }
    if (!scope.plugin) {
        return nullptr;
    }
    const Variables& variables = scope.plugin->variables;
    const auto found = std::ranges::find(variables, name, &Variables::value_type::first);
    return found != variables.end() ? &found->second : nullptr;
}

bool substitute_in_line(std::string_view line, const RubyScope& scope, std::string& out) {
    const bool is_comment = trim(line).starts_with('#') && line.find('%') == line.find("<%") + 1;
    while (contains(line, "<%")) {
        const std::size_t start = line.find("<%");
        const std::size_t end = line.find("%>", start + 2);
        if (end == std::string_view::npos) {
            return false;
        }
        std::string_view tag = line.substr(start + 2, end - start - 2);
        out.append(line.substr(0, start));
        line.remove_prefix(end + 2);
        const bool trims = tag.ends_with('-');
        const std::string* value = consume(tag, "=") ? value_of(trim(tag), scope) : nullptr;
        if (trims || (!is_comment && (value == nullptr || contains(*value, "\n")))) {
            return false;
        }
        out.append(is_comment ? "" : *value);
    }
    out.append(line).append("\n");
    return !contains(line, "%%>");
}

}  // namespace

bool substitute_names(std::string& text, const RubyScope& scope) {
    std::string out;
    for (std::string_view rest = text; !rest.empty();) {
        if (!substitute_in_line(take_until(rest, '\n'), scope, out)) {
            return false;
        }
    }
    text = std::move(out);
    return true;
}

}  // namespace groundpipe::dictionary
