// What follows loss of signal: decoding, the journal's update, files, and the summary.
#pragma once

#include "cli/run/pass/downlink_steps.hpp"
#include "pass/folder/hold.hpp"

namespace groundpipe::cli {

/// The exit status so far, and what the summary has to say beyond the tools' own logs.
class PassResult {
public:
    /// A failure of the disk or the port outranks the rest; otherwise the first fault stands.
    void add(const Outcome& outcome);
    /// Cron hears of it.
    void warn(const std::string& text);
    /// Another tool's line, of which cron hears only if it `is_news`.
    void quote(std::string line, bool is_news) { (is_news ? warnings_ : reminders_).push_back(std::move(line)); }

    [[nodiscard]] Exit code() const { return code_; }
    [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
    [[nodiscard]] const std::vector<std::string>& reminders() const { return reminders_; }

private:
    Exit code_ = Exit::done;
    std::vector<std::string> reminders_;
    std::vector<std::string> warnings_;
};

class Debrief {
public:
    Debrief(const PassRequest& request, const pass::Workplace& workplace, pass::PlanHistory& history,
            PassResult& result)
        : request_(request), workplace_(workplace), history_(history), result_(result) {}

    /// Before sending; see DownlinkSteps::recover.
    void recover(const std::string& mission);
    /// No step's failure keeps the others from running.
    void process_downlink(const std::string& mission);
    /// For groundpipe-report. Throws IoError.
    void write_record(const std::string& mission) const;
    /// Prints it too, unless all went well.
    void write_summary();

private:
    void update_journal();
    void rebuild_files();
    [[nodiscard]] std::string describe_commands() const;

    const PassRequest& request_;
    const pass::Workplace& workplace_;
    pass::PlanHistory& history_;
    PassResult& result_;
    DownlinkSteps steps_{request_, workplace_.dir(), history_.ledger().simulated()};
};

}  // namespace groundpipe::cli
