// Rows of named values on standard output, as JSON lines or as CSV.
#pragma once

#include "base/json_writer.hpp"
#include "cli/streams.hpp"
#include "cli/tool.hpp"

namespace groundpipe::pass {
class View;
}

namespace groundpipe {
class JsonParser;
}

namespace groundpipe::cli {

enum class RowFormat { json, text, csv };

inline const Choices<RowFormat> row_formats{
    {"json", RowFormat::json}, {"text", RowFormat::text}, {"csv", RowFormat::csv}};

class Rows {
public:
    /// CSV has a header, whether or not a row follows.
    Rows(Output& output, RowFormat format, std::vector<std::string> columns);
    ~Rows();

    /// Gives the writer of an open object, which end() closes.
    [[nodiscard]] JsonWriter& begin() { return json_.open(); }
    void end();

private:
    Output& output_;
    Buffer row_;
    JsonWriter json_{row_};
    std::unique_ptr<pass::View> csv_;
    std::unique_ptr<JsonParser> parser_;
};

}  // namespace groundpipe::cli
