// Cuts a JSON array, or a page with an array of "results", into its records, and holds only one at a time.
#pragma once

#include <vector>

#include "capture/formats.hpp"

namespace groundpipe::capture {

/// Whether a line that begins so opens an array, a page or an object of several lines, unlike one of JSON Lines.
[[nodiscard]] bool opens_json_document(std::string_view head);

class JsonScanner {
public:
    explicit JsonScanner(const Listener& listener) : listener_(listener), records_(make_jsonl(listener)) {}

    /// Takes part of a line, without its ending, and returns what follows the end of the document.
    [[nodiscard]] std::string_view feed(std::string_view text, std::size_t line);
    void end_line();
    /// Reports a document that is still open, and forgets it.
    void break_off(std::size_t line);

    [[nodiscard]] bool is_open() const { return holding_ != Holding::nothing || !arrays_.empty(); }
    [[nodiscard]] bool expects_value() const { return last_ == '[' || last_ == ',' || last_ == ':'; }

private:
    enum class Holding { nothing, record, rest_of_page };
    enum class Array { plain, results };

    void take(char c);
    void take_between_records(char c);
    void take_in_string(char c);
    void hold(char c);
    void close_value();
    void read_record();
    void report(std::string cause, std::size_t line) const;

    const Listener& listener_;
    std::unique_ptr<LineFormat> records_;
    std::vector<Array> arrays_;  ///< The open ones, whose elements are records.
    Holding holding_ = Holding::nothing;
    std::string held_;
    std::size_t depth_ = 0;  ///< Of brackets, within what is held.
    bool in_string_ = false;
    bool escaped_ = false;
    char last_ = 0;  ///< The latest character that is not a blank or inside a string.
    std::size_t line_ = 0;
    std::size_t record_line_ = 0;
};

}  // namespace groundpipe::capture
