#include "pass/auto/conclusion.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "orbit/timetable.hpp"
#include "pass/auto/flight.hpp"
#include "pass/auto/plan_run.hpp"
#include "pass/auto/queue.hpp"
#include "pass/report/assessment.hpp"
#include "pass/report/fates.hpp"
#include "pass/send/report.hpp"

namespace groundpipe::pass {
namespace {

// Two beacons of one boot may give times of boot this far apart, as clocks drift.
constexpr Millis boot_tolerance = 60'000;

class Debriefing {
public:
    Debriefing(const OpsFolder& ops, Ground& ground, const std::string& dir, PassRecord& record)
        : ops_(ops), ground_(ground), dir_(dir), record_(record) {}

    Conclusion run() {
        const bool is_journalled = attempt([&] { ground_.journal_downlinks(dir_, record_); });
        attempt([&] { ground_.rebuild_files(dir_, ops_.path("files"), record_); });
        attempt([&] { digest_.read_file(dir_ + "/records.jsonl"); });
        attempt([&] { queue_.tidy(); });
        attempt([&] { update_fates(); });
        if (record_.is_final) {
            attempt([&] { check_hold(); });
            attempt([&] { check_earlier_commands(); });
            attempt([&] { list_waiting_plans(); });
        }
        if (is_journalled) {
            attempt([&] { forget_unbegun_plans(); });
        }
        const bool is_saved = attempt([&] { save_pass_record(record_, dir_); });
        attempt([&] { ground_.write_report(dir_); });
        attempt([&] { write_summary(); });

        Conclusion conclusion{assess().findings, is_journalled && is_saved};
        std::erase_if(conclusion.news, [](const Finding& each) { return !each.is_news; });
        return conclusion;
    }

private:
    template <typename Step>
    bool attempt(const Step& step) {
        try {
            step();
            return true;
        } catch (const std::runtime_error& fault) {
            record_.add({Exit::io, fault.what()});
            return false;
        }
    }

    [[nodiscard]] Assessment assess() const { return {record_, digest_, files_}; }

    void update_fates() {
        for (PlanFate& plan : record_.plans) {
            const bool is_queued = plan.kind == PlanFate::Kind::queued;
            const std::string folder = is_queued ? queue_.folder_of(plan.name) : own_plan_folder(dir_, plan.kind);
            if (plan.state == PlanFate::State::sending && path_exists(folder)) {
                PlanRun(ground_, folder, "", ops_.simulated()).recall(record_.began, plan);
            }
            refresh_fates(hold_.ledger(), plan);
        }
    }

    void check_hold() {
        if (hold_.update()) {
            Finding finding = describe_hold(ops_);
            finding.is_news = read_if_there(hold_marker(ops_)) != record_.held_before;
            record_.add(finding);
        }
    }

    // A plan is done when its commands are aboard, but a scheduled one can still fail there, or be lost in a
    // reboot.
    void check_earlier_commands() {
        const Ledger& ledger = hold_.ledger();
        const Millis booted = ledger.boots().booted();
        const bool has_rebooted = booted > record_.booted_before + boot_tolerance && record_.booted_before > 0;
        if (has_rebooted) {
            record_.reboots = {fmt::format("By its uptime, it last started at {} {} UTC.", orbit::date_of(booted),
                                           orbit::clock_of(booted))};
        }
        std::vector<const Entry*> wiped;
        for (const Entry& entry : ledger.entries()) {
            if (!entry.first_run->plan.starts_with(ops_.plan_prefix()) || entry.simulated != ops_.simulated()) {
                continue;
            }
            const bool was_waiting = entry.status == Status::scheduled && entry.last_attempt < booted &&
                                     booted < clamp_time(entry.tsexec);
            if (was_waiting && booted > record_.booted_before + boot_tolerance) {
                wiped.push_back(&entry);
            }
            if (entry.status == Status::failed && record_.find_plan(entry.first_run->plan) == nullptr &&
                was_answered_here(entry)) {
                record_.add({Exit::refused, "a command of an earlier pass has failed: " + describe_entry(entry)});
            }
        }
        if (!wiped.empty()) {
            record_.add({Exit::incomplete,
                         fmt::format("a reboot has emptied the agenda, so {} will not run, from: {}",
                                     count_of(wiped.size(), "scheduled command"), describe_entry(*wiped.front())),
                         "tc-log --status scheduled lists them. Queue again those that are still wanted."});
        }
    }

    [[nodiscard]] bool was_answered_here(const Entry& entry) const {
        return std::ranges::find(digest_.answers, entry.tssent, &Answer::tssent) != digest_.answers.end();
    }

    void list_waiting_plans() {
        const std::vector<std::string> withdrawn = queue_.withdrawn_folders();
        for (PlanFate& plan : record_.plans) {
            const bool is_gone = std::ranges::count(withdrawn, queue_.folder_of(plan.name)) > 0;
            if (plan.kind == PlanFate::Kind::queued && plan.state == PlanFate::State::unfinished && is_gone) {
                plan.state = PlanFate::State::withdrawn;
            }
        }
        for (const std::string& name : ops_.is_guest() ? std::vector<std::string>{} : queue_.names()) {
            const auto is_this = [&](const PlanFate& plan) {
                return plan.name == name && plan.state != PlanFate::State::done;
            };
            if (std::ranges::none_of(record_.plans, is_this)) {
                record_.plans.push_back(
                    {.kind = PlanFate::Kind::queued, .state = PlanFate::State::waiting, .name = name});
            }
        }
    }

    // Such a plan may still be edited, and the next pass builds it with its own AOS.
    void forget_unbegun_plans() {
        for (const std::string& folder : queue_.open_folders()) {
            if (is_unbegun(folder)) {
                remove_tree(folder);
            }
        }
    }

    // If the journal does not know the folder, nothing shows that. A flight reports it.
    [[nodiscard]] bool is_unbegun(const std::string& folder) {
        try {
            return !PlanRun(ground_, folder, "", ops_.simulated()).has_begun();
        } catch (const UsageError&) {
            return false;
        }
    }

    void write_summary() {
        files_ = read_file_fates(dir_ + "/files.jsonl", digest_);
        const Assessment assessment = assess();
        std::string text = fmt::format("{}{}. {}\n{}\n", record_.simulated ? "Rehearsal: " : "", assessment.verdict,
                                       assessment.tally, printable(name_of_pass(record_)));
        for (const Finding& finding : assessment.findings) {
            text += printable(finding.text + (finding.advice.empty() ? "" : ". ") + finding.advice) + "\n";
        }
        for (const PlanFate& plan : record_.plans) {
            for (const CommandFate& command : plan.commands) {
                const std::string answer = command.answer.empty() ? "" : "  -> " + command.answer;
                text += printable(fmt::format("{:<11}  {}x  {}: {}{}", command.status, command.attempts, plan.name,
                                              command.text, answer)) +
                        "\n";
            }
        }
        replace_private(dir_ + "/summary.txt", text);
    }

    const OpsFolder& ops_;
    Ground& ground_;
    const std::string& dir_;
    PassRecord& record_;
    Queue queue_{ops_};
    QueueHold hold_{ops_, ground_};
    Digest digest_;
    std::vector<FileFate> files_;
};

}  // namespace

Conclusion conclude_pass(const OpsFolder& ops, Ground& ground, const std::string& dir, PassRecord& record) {
    return Debriefing(ops, ground, dir, record).run();
}

std::string name_of_pass(const PassRecord& record) {
    const Millis aos = record.prediction.pass.aos;
    return fmt::format("{}, {} of {} {} UTC", record.prediction.satellite,
                       record.simulated ? "rehearsed pass" : "pass", orbit::date_of(aos), orbit::clock_of(aos));
}

}  // namespace groundpipe::pass
