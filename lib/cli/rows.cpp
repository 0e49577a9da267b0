#include "cli/rows.hpp"

#include "pass/records/views.hpp"

namespace groundpipe::cli {

Rows::Rows(Output& output, RowFormat format, std::vector<std::string> columns) : output_(output) {
    if (format == RowFormat::csv) {
        csv_ = pass::make_csv_view(std::move(columns), output.buffer());
        parser_ = std::make_unique<JsonParser>();
    }
}

Rows::~Rows() = default;

void Rows::end() {
    json_.end_line();
    if (csv_) {
        csv_->write(*parser_->parse_object(row_.view()), output_.buffer());
    } else {
        output_.buffer().append(row_.view());
    }
    row_.clear();
    output_.flush_if_full();
}

}  // namespace groundpipe::cli
