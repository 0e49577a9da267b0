// Plans: lines of `[WHEN] COMMAND`, or a spreadsheet's CSV with a header.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "base/error.hpp"
#include "base/lines.hpp"

namespace groundpipe::pass {

inline constexpr std::size_t max_plan_size = 128U << 20U;
/// Of input that is bytes and not lines, which is held whole: an upload, a payload, a raw stream to send.
inline constexpr std::size_t max_binary_size = 16U << 20U;
inline constexpr std::size_t max_plan_commands = 1'000'000;

/// A command as typed, with the times and tags that stood beside it.
struct PlanRow {
    std::size_t line = 0;
    std::string_view command;
    std::string_view tsexec;
    std::string_view tssent;
    std::string_view response_file;
};

struct PlanListener {
    std::function<void(const PlanRow&)> row;
    std::function<void(std::size_t line, const std::string& message)> fault;
    std::function<void(std::size_t line, const std::string& message)> warning;
    /// Whether the text begins with a command that the definitions have. May be left empty.
    std::function<bool(std::string_view)> is_command;
};

class CsvPlan;

/// Reads a plan as it comes. Throws InputError, naming the line, as soon as a line or the whole passes its limit.
class PlanReader {
public:
    PlanReader(std::string name, PlanListener listener);
    PlanReader(const PlanReader&) = delete;
    PlanReader& operator=(const PlanReader&) = delete;
    ~PlanReader();

    void feed(std::string_view bytes) { lines_.feed(bytes); }
    void finish();

private:
    void take(const Line& line);
    void take_text(std::string_view line, std::size_t number) const;
    void settle_on_text();

    std::string name_;
    PlanListener listener_;
    LineSplitter lines_{[this](const Line& line) { take(line); }};
    std::size_t size_ = 0;
    /// The first lines, while they may yet turn out to be a title above a CSV header.
    std::vector<std::string> held_;
    bool is_text_ = false;
    std::unique_ptr<CsvPlan> csv_;
    /// Whether the first lines are those of a planning sheet, whose notes may well mention a command.
    bool has_label_ = false;
};

/// Splits the WHEN off a line.
[[nodiscard]] PlanRow split_when(std::string_view line);

}  // namespace groundpipe::pass
