#include "pass/auto/autopilot.hpp"

#include <sys/stat.h>

#include <algorithm>

#include "base/text.hpp"
#include "pass/auto/conclusion.hpp"
#include "pass/auto/flight.hpp"
#include "pass/auto/inspection.hpp"
#include "pass/auto/plan_file.hpp"
#include "pass/folder/workplace.hpp"
#include "pass/report/assessment.hpp"

namespace groundpipe::pass {
namespace {

// With less than this to AOS, the plans are looked over afterwards.
constexpr Millis time_to_inspect = 30'000;
// A run that still has the lock this long after its LOS has hung.
constexpr Millis longest_debriefing = 3'600'000;

bool is_flown(const OpsFolder& ops, const Prediction& prediction) {
    const std::optional<std::string> dir = ops.holds_rehearsal() ? std::nullopt : ops.find_pass(prediction.pass);
    return dir && !is_unfinished(*dir);
}

const Prediction* next_pass(const OpsFolder& ops, const Outlook& outlook, Millis now) {
    const auto next = std::ranges::find_if(
        outlook.passes, [&](const Prediction& each) { return each.pass.los > now && !is_flown(ops, each); });
    return next != outlook.passes.end() ? &*next : nullptr;
}

// Only the device itself shows whether this is a rehearsal, so until the first real pass it is waited for.
bool is_rehearsal(const AutoOrders& orders, const Outlook& outlook, Ground& ground) {
    const OpsFolder::Use use = OpsFolder::use_of(orders.dir);
    const bool was_rehearsed = use == OpsFolder::Use::rehearsed;
    const Prediction* next = next_pass(OpsFolder(orders.dir, was_rehearsed), outlook, ground.now());
    const bool is_due = next != nullptr && next->pass.aos - orders.lead <= ground.now();
    const Millis half_way = is_due ? (std::max(next->pass.aos, ground.now()) + next->pass.los) / 2 : 0;
    while (use != OpsFolder::Use::real && !ground.is_simulated() && ground.now() < half_way &&
           !ground.told_to_stop()) {
        ground.pause(50);
    }
    return ground.is_simulated().value_or(was_rehearsed && (!is_due || ground.told_to_stop()));
}

class Autopilot {
public:
    Autopilot(const AutoOrders& orders, const Outlook& outlook, Ground& ground, const Teller& tell)
        : orders_(orders),
          outlook_(outlook),
          ground_(ground),
          teller_(tell),
          flight_{ground.now(), orders.fetches_gaps},
          ops_(orders.dir, is_rehearsal(orders, outlook, ground)) {}

    Exit run() {
        ops_.create();
        const std::optional<File> lock = ops_.try_lock("flight.lock");
        if (!lock) {
            check_holder();
            look_over();
            return exit_status_of(told_);
        }
        // Its time of change shows how long it has been held.
        ::futimens(lock->fd(), nullptr);
        clear_rehearsal();
        const Prediction* next = next_pass(ops_, outlook_, ground_.now());
        const bool is_due = next != nullptr && next->pass.aos - orders_.lead <= ground_.now();
        const std::optional<std::string> begun = is_due ? ops_.find_pass(next->pass) : std::nullopt;
        for (const std::string& dir : ops_.passes()) {
            if (dir != begun && is_unfinished(dir)) {
                conclude_abandoned(dir);
            }
        }
        if (is_due && next->pass.aos - ground_.now() > time_to_inspect) {
            look_over();
        }
        if (is_due && !ground_.told_to_stop()) {
            fly(*next, begun);
        }
        look_over();
        return exit_status_of(told_);
    }

private:
    void tell(const Finding& finding) {
        teller_(finding);
        told_.push_back(finding);
    }

    void check_holder() {
        if (ops_.holds_rehearsal()) {
            throw IoError("a rehearsal is running in {}, so nothing real can be flown until it ends", ops_.dir());
        }
        for (const std::string& dir : ops_.passes()) {
            const std::optional<FileStamp> saved = is_unfinished(dir) ? stamp_of(dir + "/pass.json") : std::nullopt;
            const std::optional<FileStamp> locked = stamp_of(ops_.path("flight.lock"));
            if (saved && locked &&
                wall_clock() - std::max(saved->changed(), locked->changed()) > longest_debriefing) {
                troubles_.push_back(
                    {"hung",
                     {Exit::io, fmt::format("the run that flew {} has hung, so no pass is flown", dir),
                      "End that groundpipe-auto; the next run takes over."},
                     Notice::Repeat::daily});
            }
        }
    }

    void clear_rehearsal() {
        if (!ops_.holds_rehearsal()) {
            return;
        }
        const std::vector<std::string> restored = Queue(ops_).restore_rehearsed();
        if (!restored.empty()) {
            tell({Exit::done,
                  "the port is now real, so the plans that were only rehearsed are back in the queue: " +
                      join(restored, ", "),
                  "Take out any that is not meant to fly."});
        }
        ops_.set_rehearsal_aside();
    }

    // Another run that is doing so will tell whatever there is.
    void look_over() {
        const std::optional<File> lock = ground_.told_to_stop() ? std::nullopt : ops_.try_lock("notices.lock");
        if (!lock) {
            return;
        }
        Notices notices(ops_.path(notices_name));
        std::vector<Notice> found = outlook_.troubles();
        found.insert(found.end(), troubles_.begin(), troubles_.end());
        const Prediction* next = next_pass(ops_, outlook_, ground_.now());
        std::ranges::move(inspect(ops_, ground_, notices, next != nullptr ? next->pass.aos : ground_.now()),
                          std::back_inserter(found));
        for (const Notice& notice : found) {
            const bool is_told = std::ranges::count(told_, notice.finding.text, &Finding::text) > 0;
            const bool is_due = notices.raise(notice, ground_.now());
            if (!is_told && (is_due || (orders_.repeats_notices && notice.finding.is_news))) {
                tell(notice.finding);
            }
        }
        notices.save();
    }

    [[nodiscard]] PassRecord new_record(const Prediction& prediction) {
        PassRecord record{.prediction = prediction,
                          .mission = ground_.mission(),
                          .simulated = ops_.simulated(),
                          .began = ground_.now(),
                          .held_before = read_if_there(hold_marker(ops_))};
        try {
            record.booted_before = std::max<Millis>(QueueHold(ops_, ground_).ledger().boots().booted(), 0);
        } catch (const Error& fault) {
            record.add({Exit::io, fault.what()});
        }
        return record;
    }

    [[nodiscard]] PassRecord stored_record(const std::string& dir) {
        try {
            if (std::optional<PassRecord> record = load_pass_record(dir)) {
                return std::move(*record);
            }
            throw UsageError("{} has lost its {}", dir, pass_record_name);
        } catch (const UsageError& fault) {
            const Millis aos = aos_of(dir);
            PassRecord record = new_record({.pass = {aos, aos, aos}});
            record.add({Exit::io, fault.what(), "tc-log shows what was sent."});
            return record;
        }
    }

    void conclude_abandoned(const std::string& dir) {
        ops_.claim();
        PassRecord record = stored_record(dir);
        if (!record.is_final) {
            record.add(
                {Exit::done,
                 "the run was cut short, and none took it up before LOS, so part of the pass may be missing"});
        }
        record.is_final = true;
        flight_.may_send = conclude(dir, record) && flight_.may_send;
    }

    void fly(const Prediction& prediction, const std::optional<std::string>& begun) {
        ops_.claim();
        PassRecord record = begun ? stored_record(*begun) : new_record(prediction);
        const std::string dir = begun ? *begun : ops_.begin_pass(record);
        if (begun) {
            take_over(dir, prediction, record);
        }
        if (!flight_.may_send) {
            record.add({Exit::io, "nothing was sent, as an earlier downlink could not be put in the journal"});
        }
        try {
            Queue(ops_).tidy();
            fly_pass(ops_, ground_, flight_, dir, record);
        } catch (const Error& fault) {
            record.add({fault.code(), fault.what()});
        }
        record.is_final = !ground_.told_to_stop() || ground_.now() >= prediction.pass.los;
        conclude(dir, record);
    }

    void take_over(const std::string& dir, const Prediction& prediction, PassRecord& record) {
        record.prediction = prediction;
        record.is_final = false;
        std::erase_if(record.plans, [](const PlanFate& plan) { return plan.state == PlanFate::State::waiting; });
        record.outages.push_back(
            fmt::format("the run was cut short, and the next took over at {}", format_time(ground_.now())));
        try {
            if (!downlinks_in(dir, record.simulated).empty()) {
                ground_.journal_downlinks(dir, record);
            }
        } catch (const Error& fault) {
            record.add({Exit::io, fault.what()});
            flight_.may_send = false;
        }
    }

    // Returns whether it is sound. A crash before the end tells it again, which is better than never.
    bool conclude(const std::string& dir, PassRecord& record) {
        const Conclusion conclusion = conclude_pass(ops_, ground_, dir, record);
        if (!record.is_final) {
            tell({Exit::incomplete,
                  fmt::format("{}: stopped by a signal; the next run takes it up", name_of_pass(record))});
            return conclusion.is_sound;
        }
        if (!conclusion.news.empty()) {
            tell({exit_status_of(conclusion.news),
                  fmt::format("{}; see {}/report.html", name_of_pass(record), dir)});
        }
        std::ranges::for_each(conclusion.news, [this](const Finding& each) { tell(each); });
        if (conclusion.is_sound) {
            finish_pass(dir);
        }
        return conclusion.is_sound;
    }

    const AutoOrders& orders_;
    const Outlook& outlook_;
    Ground& ground_;
    const Teller& teller_;
    FlightOrders flight_;
    OpsFolder ops_;
    std::vector<Notice> troubles_;
    std::vector<Finding> told_;
};

}  // namespace

Exit run_autopilot(const AutoOrders& orders, const Outlook& outlook, Ground& ground, const Teller& tell) {
    return Autopilot(orders, outlook, ground, tell).run();
}

}  // namespace groundpipe::pass
