// What happened on the ground in one pass: all that its report needs besides the downlink. It is kept as pass.json,
// whose format groundpipe-state(5) gives.
#pragma once

#include <vector>

#include "base/error.hpp"
#include "orbit/pass_search.hpp"
#include "orbit/steering.hpp"

namespace groundpipe::pass {

/// Something that a person should know.
struct Finding {
    /// Anything but `done` calls for action.
    Exit code = Exit::done;
    std::string text;
    std::string advice;
    /// Whether cron hears of it. The rest is only on the page.
    bool is_news = true;
};

inline constexpr std::string_view not_sent = "not sent";

struct CommandFate {
    /// In the journal; empty if it was not sent.
    std::string id;
    std::string text;
    /// As tc-log has it, or `not_sent`.
    std::string status;
    std::uint64_t attempts = 0;
    std::optional<std::uint64_t> code;
    std::string answer;
    std::uint64_t tssent = 0;
    std::uint64_t tsexec = 0;
    Millis last_sent = 0;
    bool is_guard = false;
    bool has_receipt = false;
    /// It cannot be counted as a success, and perhaps why.
    bool is_fault = false;
    std::string reason;
    /// The fault is only that the pass ended first.
    bool is_pending = false;
    bool may_have_failed = false;
    bool is_released = false;
};

struct PlanFate {
    enum class Kind { single, every_pass, queued, gaps };
    /// It stays `sending` if the run crashed.
    enum class State { sending, done, unfinished, failed, waiting, withdrawn };

    Kind kind = Kind::single;
    State state = State::sending;
    std::string name;
    /// In the journal.
    std::string id;
    /// When its turn came.
    Millis started = 0;
    std::vector<CommandFate> commands;
    std::vector<std::string> warnings;
};

struct TimeSpan {
    Millis from = 0;
    Millis to = 0;
};

/// A pass as it was predicted. Without elements, only its AOS and LOS are known.
struct Prediction {
    orbit::Pass pass;
    std::string satellite;
    std::string station;
    /// At equal steps from AOS to LOS.
    std::vector<orbit::Pointing> track;
};

struct PassRecord {
    Prediction prediction;
    /// As --mission takes it; empty for the default.
    std::string mission;
    bool simulated = false;
    /// Whether all is over and has been taken stock of.
    bool is_final = false;
    /// Commands from before this time belong to earlier passes.
    Millis began = 0;
    /// The port is known to have been listened to until this time; 0 if that was not noted.
    Millis ended = 0;
    /// The satellite's latest boot that was known when it began; 0 for none.
    Millis booted_before = 0;
    /// What held the queue when it began.
    std::string held_before;
    std::vector<PlanFate> plans;
    std::vector<Finding> findings;
    /// Of the port, the rotator, the radio and the run itself.
    std::vector<std::string> outages;
    std::vector<std::string> reboots;
    /// When the port gave bytes.
    std::vector<TimeSpan> heard;

    /// Unless it has one with that text.
    void add(Finding finding);
    /// Null if there is none with that id.
    [[nodiscard]] PlanFate* find_plan(std::string_view id);
};

inline constexpr std::string_view pass_record_name = "pass.json";

/// Throws IoError.
void save_pass_record(const PassRecord& record, const std::string& dir);
/// Nothing if the folder has none. Throws UsageError if it cannot be understood.
[[nodiscard]] std::optional<PassRecord> load_pass_record(const std::string& dir);
[[nodiscard]] PassRecord parse_pass_record(std::string_view text, const std::string& name);

}  // namespace groundpipe::pass
