// The lexical side of COSMOS files: a keyword and its words on each line.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace groundpipe::dictionary {

inline constexpr std::size_t max_definition_size = 64U << 20U;

/// A file's text after ERB.
struct Source {
    std::string path;
    std::string text;
    /// The line of the file behind each line of `text`; empty if they are the same.
    std::vector<std::size_t> origins;
    /// OpenC3's rule: a quoted string before a backslash or a + at the end of a line goes on in the next.
    bool joins_strings = false;
};

struct Word {
    std::string text;  ///< Without its quotes. Backslashes stay.
    bool quoted = false;
};

struct Statement {
    std::string keyword;  ///< In upper case; empty for a blank line or a comment.
    std::vector<Word> words;
    std::string_view raw;  ///< The last line of the statement, as written.
    std::size_t line = 0;

    /// Throws InputError unless there are this many words.
    void expect(std::size_t fewest, std::size_t most, std::string_view usage) const;
    [[nodiscard]] const std::string& operator[](std::size_t index) const { return words[index].text; }
    [[nodiscard]] std::string optional(std::size_t index) const {
        return index < words.size() ? words[index].text : "";
    }
    [[nodiscard]] std::vector<std::string> from(std::size_t index) const;
};

/// Removes a quoted string, with its quotes, from the front of `text`. Empty if none starts and ends there.
std::string_view take_quoted(std::string_view& text);

/// Whether an argument is one of the spellings of nil.
[[nodiscard]] bool means_none(std::string_view word);

/// Calls `handle` for each statement; an InputError from it becomes a UsageError with the file and line.
/// While `verbatim` is true, `&` continues nothing.
void for_each_statement(const Source& source, const std::function<void(const Statement&)>& handle,
                        const bool& verbatim);

}  // namespace groundpipe::dictionary
