#include "base/csv_rows.hpp"

#include <csv.h>

#include <algorithm>
#include <array>
#include <memory>

#include "base/text.hpp"

namespace groundpipe {

bool is_comment(std::string_view cell) {
    constexpr std::array<std::string_view, 9> errors{"#REF!", "#N/A",   "#NAME?",  "#VALUE!", "#DIV/0!",
                                                     "#NUM!", "#NULL!", "#SPILL!", "#ERROR!"};
    return cell.starts_with('#') && std::find(errors.begin(), errors.end(), cell) == errors.end();
}

std::vector<CsvRow> read_loosely(std::span<const std::string> lines, char separator) {
    struct Reading {
        std::vector<CsvRow> rows;
        bool row_open = false;
    } reading;
    const auto on_cell = [](void* data, std::size_t size, void* state) {
        CsvRow& row = static_cast<Reading*>(state)->rows.back();
        row.cells.emplace_back(size > 0 ? static_cast<const char*>(data) : "", size);
    };
    const auto on_row = [](int, void* state) { static_cast<Reading*>(state)->row_open = false; };

    csv_parser parser{};
    csv_init(&parser, 0);
    const std::unique_ptr<csv_parser, void (*)(csv_parser*)> release(&parser, csv_free);
    csv_set_delim(&parser, separator == '\n' ? '\0' : separator);
    csv_set_space_func(&parser, [](unsigned char c) { return c == ' ' ? 1 : 0; });
    for (std::size_t index = 0; index < lines.size(); ++index) {
        if (!reading.row_open && trim(lines[index]).empty()) {
            continue;
        }
        if (!reading.row_open) {
            reading.rows.push_back({index + 1});
            reading.row_open = true;
        }
        std::string text = lines[index] + '\n';
        // A stray quote in a comment must not join it to the lines below.
        const bool is_marked = reading.rows.back().line == index + 1 && trim(text).starts_with('#');
        if (is_marked && std::count(text.begin(), text.end(), '"') % 2 != 0) {
            std::erase(text, '"');
        }
        csv_set_blk_size(&parser, std::max(csv_get_buffer_size(&parser), text.size()));
        csv_parse(&parser, text.data(), text.size(), on_cell, on_row, &reading);
    }
    csv_fini(&parser, on_cell, on_row, &reading);
    return std::move(reading.rows);
}

}  // namespace groundpipe
