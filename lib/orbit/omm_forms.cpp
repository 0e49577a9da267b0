// An OMM as JSON, XML, CSV or KVN.
#include <pugixml.hpp>

#include <algorithm>

#include "base/csv_rows.hpp"
#include "base/error.hpp"
#include "base/json_reader.hpp"
#include "base/lines.hpp"
#include "base/text.hpp"
#include "orbit/omm.hpp"

namespace groundpipe::orbit {
namespace {

std::string text_of(const JsonValue& value) {
    if (const auto whole = value.count()) {
        return std::to_string(*whole);
    }
    if (const auto negative = value.get<std::int64_t>()) {
        return std::to_string(*negative);
    }
    // The shortest text that gives the same number back.
    const auto real = value.get<double>();
    return real ? fmt::format("{}", *real) : std::string(value.text());
}

void add_json_object(const JsonValue& object, const std::string& file, Catalogue& catalogue) {
    OmmFields fields;
    for (const JsonValue& member : object.children) {
        fields.set(member.key, text_of(member));
    }
    for (const std::string_view key : {"ERROR", "DETAIL", "MESSAGE"}) {
        if (!fields[key].empty() && fields["EPOCH"].empty()) {
            throw InputError("{}: holds a server's message and no elements: {}", file, quote(fields[key]));
        }
    }
    add_omm(fields, fmt::format("{}: set {}", file, catalogue.sets.size() + catalogue.damaged.size() + 1),
            catalogue);
}

void add_json(const JsonValue& value, const std::string& file, Catalogue& catalogue) {
    const JsonValue& sets = value["results"].shape == JsonValue::Shape::array ? value["results"] : value;
    if (sets.shape != JsonValue::Shape::array) {
        add_json_object(sets, file, catalogue);
        return;
    }
    for (const JsonValue& object : sets.children) {
        add_json_object(object, file, catalogue);
    }
}

std::string_view local_name(const pugi::xml_node& node) {
    const std::string_view name = node.name();
    return name.substr(name.rfind(':') + 1);
}

class OmmWalker final : public pugi::xml_tree_walker {
public:
    OmmWalker(const std::string& file, Catalogue& catalogue) : file_(file), catalogue_(catalogue) {}

    bool for_each(pugi::xml_node& node) override {
        const std::string_view name = local_name(node);
        if (iequals(name, "omm")) {
            finish();
            ++count_;
        } else if (count_ > 0 && node.type() == pugi::node_element) {
            const std::string_view units = node.attribute("units").value();
            const std::string value = node.text().get() + (units.empty() ? "" : fmt::format(" [{}]", units));
            fields_.set(name == "USER_DEFINED" ? node.attribute("parameter").value() : name, value);
        }
        return true;
    }

    void finish() {
        if (count_ > 0) {
            add_omm(fields_, fmt::format("{}: set {}", file_, count_), catalogue_);
        }
        fields_ = {};
    }

private:
    const std::string& file_;
    Catalogue& catalogue_;
    OmmFields fields_;
    std::size_t count_ = 0;
};

bool is_empty_row(const CsvRow& row) {
    return std::ranges::all_of(row.cells, [](const std::string& cell) { return trim(cell).empty(); });
}

void add_row(const CsvRow& header, const CsvRow& row, const std::string& file, Catalogue& catalogue) {
    OmmFields fields;
    for (std::size_t column = 0; column < std::min(header.cells.size(), row.cells.size()); ++column) {
        fields.set(header.cells[column], row.cells[column]);
    }
    const std::string place = fmt::format("{}:{}", file, row.line);
    if (row.cells.size() == header.cells.size()) {
        add_omm(fields, place, catalogue);
        return;
    }
    catalogue.damaged.push_back({fmt::format("{}: the row has {} and the header {}; the file may be cut short",
                                             place, count_of(row.cells.size(), "cell"), header.cells.size()),
                                 std::nullopt, std::string(fields["OBJECT_NAME"])});
}

}  // namespace

void read_omm_json(std::string_view text, const std::string& file, Catalogue& catalogue) {
    JsonParser parser;
    // The parser takes objects alone.
    const auto parse = [&](std::string_view json) {
        return parser.parse_object(fmt::format(R"({{"":{}}})", json));
    };
    if (const JsonValue* whole = parse(text)) {
        add_json(whole->children[0], file, catalogue);
        return;
    }
    // Downloads that were appended to one file.
    for (const std::string_view line : split(text, '\n')) {
        const JsonValue* value = parse(trim(line).empty() ? "[]" : line);
        if (value == nullptr) {
            throw InputError("{}: is not valid JSON; {}", file,
                             is_utf8(text) ? "it is cut short, or was edited" : "save it as UTF-8");
        }
        add_json(value->children[0], file, catalogue);
    }
}

void read_omm_xml(std::string_view text, const std::string& file, Catalogue& catalogue) {
    pugi::xml_document document;
    const pugi::xml_parse_result result =
        document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!result) {
        const std::string_view before = text.substr(0, result.offset);
        throw InputError("{}:{}: is not valid XML ({}); the file may be cut short", file,
                         std::ranges::count(before, '\n') + 1, lowered(result.description()));
    }
    OmmWalker walker(file, catalogue);
    document.traverse(walker);
    walker.finish();
}

char separator_of_header(std::string_view line) {
    const std::string text = plain_name(line);
    const bool names_columns = contains(text, "EPOCH") && contains(text, "MEAN_MOTION");
    const std::size_t at = names_columns ? text.find_first_of(",;\t|") : std::string::npos;
    return at != std::string::npos ? text[at] : '\0';
}

void read_omm_csv(std::string_view text, const std::string& file, Catalogue& catalogue) {
    std::vector<std::string> lines;
    char separator = '\0';
    for_each_line(text, [&](const Line& line) {
        separator = separator != '\0' ? separator : separator_of_header(line.text);
        // A title keeps its place, so that lines keep their numbers.
        lines.emplace_back(separator != '\0' ? line.text : "");
    });
    const std::vector<CsvRow> rows = read_loosely(lines, separator);
    const CsvRow* header = nullptr;
    for (const CsvRow& row : rows) {
        if (header == nullptr || separator_of_header(lines[row.line - 1]) != '\0') {
            header = &row;
        } else if (!is_empty_row(row) && !is_comment(row.cells[0])) {
            add_row(*header, row, file, catalogue);
        }
    }
}

bool is_kvn_line(std::string_view line) {
    const std::string key = uppered(trim(line.substr(0, line.find('='))));
    return contains(line, "=") && (key == "CCSDS_OMM_VERS" || key == "OBJECT_NAME" || key == "EPOCH");
}

void read_omm_kvn(std::string_view text, const std::string& file, Catalogue& catalogue) {
    OmmFields fields;
    std::size_t start = 0;
    const auto end_message = [&] {
        if (!fields.empty()) {
            add_omm(fields, fmt::format("{}:{}", file, start), catalogue);
        }
        fields = {};
    };
    for_each_line(text, [&](const Line& line) {
        std::string_view value = trim(line.text);
        const bool is_pair = contains(value, "=") && !value.starts_with('#');
        const std::string key = uppered(trim(take_until(value, '=')));
        if (!is_pair || key.starts_with("COMMENT")) {
            return;
        }
        // A message begins with its version, or where a key comes round again.
        if (key == "CCSDS_OMM_VERS" || !fields[key].empty()) {
            end_message();
        }
        start = fields.empty() ? line.number : start;
        fields.set(key, value);
    });
    end_message();
}

}  // namespace groundpipe::orbit
