// Other ways to show a record. Each starts from its JSON, so that all formats hold the same values.
#pragma once

#include <memory>

#include "base/buffer.hpp"
#include "base/json_reader.hpp"
#include "pass/records/interpreter.hpp"

namespace groundpipe::pass {

class View {
public:
    virtual ~View() = default;
    virtual void write(const JsonValue& record, Buffer& out) = 0;
};

/// JSON with `type` and only the chosen keys and fields.
[[nodiscard]] std::unique_ptr<View> make_json_view(std::vector<std::string> chosen);
/// Writes the header row to `out` at once.
[[nodiscard]] std::unique_ptr<View> make_csv_view(std::vector<std::string> columns, Buffer& out);
/// The same, with the record's own keys and then its fields, so that an item named CRC does not stand under crc.
[[nodiscard]] std::unique_ptr<View> make_csv_view(std::vector<std::string> keys,
                                                  const std::vector<std::string>& fields, Buffer& out);
/// A line a record; with `chosen`, only those values.
[[nodiscard]] std::unique_ptr<View> make_text_view(std::vector<std::string> chosen, bool colour);

/// The keys that records of these types can have; `all` adds those that are rarely wanted as columns.
[[nodiscard]] std::vector<std::string> record_keys(const RecordTypes& types, bool all);

/// A key of the record, else one of its `fields` in any case, else a path such as `csp.src`.
[[nodiscard]] const JsonValue* find_value(const JsonValue& record, std::string_view name);

/// A string as it is, null as nothing, and anything else as its JSON.
[[nodiscard]] std::string plain_text(const JsonValue& value);

}  // namespace groundpipe::pass
