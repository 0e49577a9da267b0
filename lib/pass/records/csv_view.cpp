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
    /// With a `key_count`, that many columns are keys, and the rest are fields.
    CsvView(std::vector<std::string> columns, std::optional<std::size_t> key_count, Buffer& out)
        : columns_(std::move(columns)), key_count_(key_count) {
        for (const std::string& name : columns_) {
            write_cell(name, true, out);
        }
        end_row(out);
    }

    void write(const JsonValue& record, Buffer& out) override {
        for (std::size_t column = 0; column < columns_.size(); ++column) {
            const JsonValue* value = value_in(record, column);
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
    [[nodiscard]] const JsonValue* value_in(const JsonValue& record, std::size_t column) const {
        const std::string& name = columns_[column];
        if (!key_count_) {
            return find_value(record, name);
        }
        return column < *key_count_ ? record.find(name) : find_value(record["fields"], name);
    }

    std::vector<std::string> columns_;
    std::optional<std::size_t> key_count_;
};

}  // namespace

std::unique_ptr<View> make_csv_view(std::vector<std::string> columns, Buffer& out) {
    return std::make_unique<CsvView>(std::move(columns), std::nullopt, out);
}

std::unique_ptr<View> make_csv_view(std::vector<std::string> keys, const std::vector<std::string>& fields,
                                    Buffer& out) {
    const std::size_t key_count = keys.size();
    keys.insert(keys.end(), fields.begin(), fields.end());
    return std::make_unique<CsvView>(std::move(keys), key_count, out);
}

}  // namespace groundpipe::pass
