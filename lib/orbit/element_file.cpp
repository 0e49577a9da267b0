#include "orbit/element_file.hpp"

#include "base/encoding.hpp"
#include "base/error.hpp"
#include "base/lines.hpp"
#include "base/text.hpp"
#include "orbit/omm.hpp"
#include "orbit/tle.hpp"

namespace groundpipe::orbit {
namespace {

using Reader = void (*)(std::string_view, const std::string&, Catalogue&);

// How far into a file its form must show.
constexpr std::size_t head_size = 8192;

void refuse_web_page(std::string_view text, const std::string& file) {
    const std::string head = lowered(text.substr(0, head_size));
    if (!contains(head, "<html") && !contains(head, "<!doctype html")) {
        return;
    }
    std::string title;
    if (const std::size_t at = head.find("<title>"); at != std::string::npos) {
        std::string_view rest = text.substr(at + std::string_view("<title>").size());
        title = " titled " + quote(trim(take_until(rest, '<')));
    }
    throw InputError("{}: is a web page{}, not elements; the download failed (curl --fail saves no error page)",
                     file, title);
}

Reader reader_for(std::string_view text) {
    if (text.starts_with('<')) {
        return read_omm_xml;
    }
    Reader reader = nullptr;
    for_each_line(text.substr(0, head_size), [&](const Line& line) {
        if (reader != nullptr) {
            return;
        }
        // A name in brackets may stand over a TLE.
        const std::string_view start = trim(line.text);
        const bool is_list = start.starts_with('[') && (start.size() == 1 || !is_word(start[1]));
        if (line.number == 1 && (start.starts_with('{') || is_list)) {
            reader = read_omm_json;
        } else if (is_tle_line(start, '1')) {
            reader = read_tle_file;
        } else if (separator_of_header(start) != '\0') {
            reader = read_omm_csv;
        } else if (is_kvn_line(start)) {
            reader = read_omm_kvn;
        }
    });
    return reader != nullptr ? reader : read_tle_file;
}

}  // namespace

Catalogue parse_element_file(std::string bytes, const std::string& file) {
    if (bytes.starts_with("\x1F\x8B") || bytes.starts_with("PK\x03\x04")) {
        throw InputError("{}: is compressed, or a workbook; unpack it, or save it as CSV", file);
    }
    const std::string text = decode_text(std::move(bytes));
    std::string_view content = trim(text);
    if (content.empty()) {
        throw InputError("{}: is empty, and holds no elements; the download may have failed", file);
    }
    refuse_web_page(content, file);
    Catalogue catalogue;
    reader_for(content)(text, file, catalogue);
    if (catalogue.sets.empty() && catalogue.damaged.empty()) {
        throw InputError("{}: holds no elements, as TLE or OMM; it begins {}", file,
                         quote(trim(take_until(content, '\n'))));
    }
    if (!is_utf8(text)) {
        catalogue.warnings.push_back(file + ": is not UTF-8, so names may be garbled");
    }
    return catalogue;
}

}  // namespace groundpipe::orbit
