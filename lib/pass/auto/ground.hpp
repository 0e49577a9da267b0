// All that unattended operation asks of the station: a clock, the other tools, and the link. The decisions are made
// elsewhere, so that they can be tried on a week that takes a second.
#pragma once

#include <algorithm>

#include "pass/folder/pass_folder.hpp"
#include "pass/report/pass_record.hpp"
#include "pass/send/sender.hpp"

namespace groundpipe::pass {

/// The port, with the rotator and the radio, from before AOS to LOS. All that it receives goes to one file.
class PassLink {
public:
    virtual ~PassLink() = default;

    /// Ends the sender's input, and runs it until it is done or `should_end`. Throws IoError.
    virtual void drive(Sender& sender, const std::function<bool()>& should_end) = 0;
    /// Whether the downlink can no longer be kept.
    [[nodiscard]] virtual bool is_broken() const = 0;
    /// What has been lost, or has come back, since the last call.
    [[nodiscard]] virtual std::vector<std::string> take_outages() = 0;
    /// Gives what was still wrong at the end.
    [[nodiscard]] virtual std::vector<Finding> close() = 0;
};

struct BuiltPlan {
    std::vector<Message> messages;
    std::optional<Message> probe;

    [[nodiscard]] bool has_commands() const { return !std::ranges::all_of(messages, is_guard); }
};

/// Any method may throw Error.
class Ground {
public:
    virtual ~Ground() = default;

    [[nodiscard]] virtual Millis now() = 0;
    virtual void pause(Millis duration) = 0;
    [[nodiscard]] virtual bool told_to_stop() = 0;

    /// As --mission takes it.
    [[nodiscard]] virtual std::string mission() = 0;
    [[nodiscard]] virtual std::string journal() = 0;
    /// Each time with a new name for the run.
    [[nodiscard]] virtual SendOptions send_options() = 0;
    /// Whether the port is sat-sim's. Nothing while its device is absent.
    [[nodiscard]] virtual std::optional<bool> is_simulated() = 0;
    /// `downlink` outlives it.
    [[nodiscard]] virtual std::unique_ptr<PassLink> open_link(const PassRecord& record, const File& downlink) = 0;

    /// Gives the plan's warnings. The Error lists its faults, a line each.
    virtual std::vector<std::string> build(const std::string& plan, PassFolder& folder, Millis aos) = 0;
    [[nodiscard]] virtual BuiltPlan load(const PassFolder& folder) = 0;

    /// Decodes a pass's downlinks into its records.jsonl, and adds what they prove to the journal.
    virtual void journal_downlinks(const std::string& dir, const PassRecord& record) = 0;
    /// `files` is the folder for them, unless the user has named another.
    virtual void rebuild_files(const std::string& dir, const std::string& files, PassRecord& record) = 0;
    /// Writes the pass's fetch.plan.
    virtual void request_gaps(const std::string& dir, const std::string& files, PassRecord& record) = 0;
    virtual void write_report(const std::string& dir) = 0;
};

}  // namespace groundpipe::pass
