#include "base/text.hpp"
#include "pass/records/views.hpp"

namespace groundpipe::pass {
namespace {

void write_cell(std::string_view text, bool is_text, Buffer& out) {
    std::vector<std::string> lines;
    for (const std::string_view line : split(text, '\n')) {
        lines.push_back(printable(line));
    }
    std::string cell = join(lines, "\n");
    // A spreadsheet would run this as a formula.
    if (is_text && !trim(cell).empty() && contains("=+-@", trim(cell).substr(0, 1))) {
        cell.insert(0, "'");
    }
    const bool quoted = cell.find_first_of(",;\"\n") != std::string::npos || trim(cell).size() != cell.size();
    out.append(quoted ? "\"" : "");
    for (const char c : cell) {
        out.append(c == '"' ? "\"\"" : std::string_view(&c, 1));
    }
    out.append(quoted ? "\"," : ",");
}

void end_row(Buffer& out) {
    out.truncate(out.size() - 1);
    out.push_back('\n');
}

class CsvView final : public View {
public:
    CsvView(std::vector<std::string> columns, Buffer& out) : columns_(std::move(columns)) {
        for (const std::string& name : columns_) {
            write_cell(name, true, out);
        }
        end_row(out);
    }

    void write(const JsonValue& record, Buffer& out) override {
        for (const std::string& name : columns_) {
            const JsonValue* value = find_value(record, name);
            if (value != nullptr && !value->is_null()) {
                write_cell(plain_text(*value), value->get<std::string_view>().has_value(), out);
            } else {
                // A row of one empty cell would be a blank line, which readers drop.
                out.append(columns_.size() == 1 ? "\"\"," : ",");
            }
        }
        end_row(out);
    }

private:
    std::vector<std::string> columns_;
};

}  // namespace

std::unique_ptr<View> make_csv_view(std::vector<std::string> columns, Buffer& out) {
    return std::make_unique<CsvView>(std::move(columns), out);
}

}  // namespace groundpipe::pass
