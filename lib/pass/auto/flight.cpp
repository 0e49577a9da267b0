#include "pass/auto/flight.hpp"

#include <algorithm>

#include "pass/auto/inspection.hpp"
#include "pass/auto/listening_post.hpp"
#include "pass/auto/new_plan.hpp"
#include "pass/auto/plan_file.hpp"
#include "pass/auto/plan_run.hpp"

namespace groundpipe::pass {
namespace {

using Kind = PlanFate::Kind;
using State = PlanFate::State;

// A plan that began later than this before LOS would get one command in flight, and lose its AOS for that.
constexpr Millis last_call = 3000;

class Flight {
public:
    Flight(const OpsFolder& ops, Ground& ground, const FlightOrders& orders, const std::string& dir,
           PassRecord& record)
        : ops_(ops), ground_(ground), orders_(orders), dir_(dir), record_(record), may_send_(orders.may_send) {
        const SendOptions options = ground.send_options();
        end_ = std::min(pass().los, options.until.value_or(latest_time));
        last_start_ = end_ - std::min(last_call, (end_ - pass().aos) / 4);
        idle_limit_ = options.listen;
    }

    void fly() {
        post_.listen(std::min(pass().aos, end_), [] { return false; });
        attempt([this] { send_every_pass_plan(); });
        bool has_work = true;
        while (has_work && post_.lasts_until(end_)) {
            attempt([this] { send_queue(); });
            const bool is_expected = can_start() && first_plan() && !is_blocked(*first_plan());
            if (!is_expected) {
                attempt([this] { send_gap_requests(); });
            }
            const Millis idle_end = is_expected ? end_ : std::min(end_, ground_.now() + idle_limit_);
            has_work = post_.listen(idle_end, [this] { return next_plan().has_value(); });
        }
        if (const std::optional<std::string> name = first_plan();
            name && !is_at_rest(queue_.path_of(*name), ground_.now(), orders_.since)) {
            record_.add(
                {Exit::done, *name + " was still being written, so it and the plans after it wait", "", false});
        }
        post_.close();
    }

private:
    [[nodiscard]] const orbit::Pass& pass() const { return record_.prediction.pass; }
    [[nodiscard]] bool can_start() { return may_send_ && post_.lasts_until(last_start_); }

    template <typename Step>
    void attempt(const Step& step) {
        try {
            if (can_start()) {
                step();
            }
        } catch (const Error& fault) {
            record_.add({fault.code(), fault.what(), "Nothing more was sent in this pass."});
            may_send_ = false;
        }
    }

    [[nodiscard]] std::optional<std::string> first_plan() {
        try {
            const std::vector<std::string> names = queue_.names();
            return names.empty() ? std::nullopt : std::optional(names.front());
        } catch (const IoError& fault) {
            record_.add({Exit::io, fault.what()});
            return std::nullopt;
        }
    }

    [[nodiscard]] bool is_blocked(const std::string& name) const {
        return path_exists(hold_marker(ops_)) || stamp_of(queue_.path_of(name)) == stuck_;
    }

    // The queue's first plan, if it can go now. No other may pass it.
    [[nodiscard]] std::optional<std::string> next_plan() {
        const std::optional<std::string> name = can_start() ? first_plan() : std::nullopt;
        const bool can_go =
            name && !is_blocked(*name) && is_at_rest(queue_.path_of(*name), ground_.now(), orders_.since);
        return can_go ? name : std::nullopt;
    }

    [[nodiscard]] std::optional<State> state_of(Kind kind) const {
        const auto plan = std::ranges::find(record_.plans, kind, &PlanFate::kind);
        return plan != record_.plans.end() ? std::optional(plan->state) : std::nullopt;
    }

    void send_every_pass_plan() {
        const std::string path = ops_.input(every_pass_name);
        const auto is_ready = [&] { return !path_exists(path) || is_at_rest(path, ground_.now(), orders_.since); };
        if (!is_ready() && !post_.listen(std::min(last_start_, ground_.now() + 2 * long_resting_time), is_ready)) {
            record_.add({Exit::incomplete, "every-pass.plan was still being written, so it did not go"});
            return;
        }
        if (path_exists(path)) {
            send_own_plan(Kind::every_pass, std::string(every_pass_name), path);
        }
        // The queue's plans may count on what it does.
        may_send_ = state_of(Kind::every_pass).value_or(State::done) == State::done;
    }

    void send_gap_requests() {
        const std::string path = dir_ + "/fetch.plan";
        if (!orders_.fetches_gaps || std::exchange(has_asked_for_gaps_, true) || !link_answers_) {
            return;
        }
        ground_.request_gaps(dir_, ops_.path("files"), record_);
        if (!read_if_there(path).empty()) {
            send_own_plan(Kind::gaps, "the gaps of files", path);
        }
    }

    // One that belongs to this pass alone. After a crash it goes on, and does not begin again.
    void send_own_plan(Kind kind, const std::string& name, const std::string& path) {
        if (state_of(kind) == State::done || state_of(kind) == State::failed) {
            return;
        }
        PlanRun run(ground_, own_plan_folder(dir_, kind), ops_.plan_prefix(), ops_.simulated());
        if (prepare(run, kind, name, path) && run.built().has_commands()) {
            send(run, kind, name, [] { return false; });
        }
    }

    void send_queue() {
        while (!hold_.update()) {
            const std::optional<std::string> name = next_plan();
            if (!name) {
                return;
            }
            send_queued_plan(*name);
        }
        // Once it is released, the plan gets another turn.
        stuck_.reset();
    }

    void send_queued_plan(const std::string& name) {
        const std::optional<FileStamp> stamp = stamp_of(queue_.path_of(name));
        stuck_ = stamp;
        const std::optional<Ending> ending = give_turn(name, stamp);
        link_answers_ = ending != Ending::dead_link && ending != Ending::no_answer;
        if (ending == Ending::signal || (ending == Ending::none && queue_.finish(name))) {
            stuck_.reset();
        }
    }

    // Gives nothing if it could not go at all.
    std::optional<Ending> give_turn(const std::string& name, const std::optional<FileStamp>& stamp) {
        const std::string path = queue_.path_of(name);
        const std::string folder = queue_.take_folder(name);
        std::optional<PlanRun> run;
        try {
            run.emplace(ground_, folder, ops_.queue_prefix(), ops_.simulated());
        } catch (const UsageError& fault) {
            record_.add({Exit::usage, fmt::format("{}: {}", name, fault.what())});
            return std::nullopt;
        }
        if (const std::string objection = run->has_begun() ? queue_.objection(name, folder) : "";
            !objection.empty()) {
            record_.add({Exit::refused, fmt::format("{}: {}", name, objection), "", false});
            return std::nullopt;
        }
        if (!prepare(*run, Kind::queued, name, path)) {
            return std::nullopt;
        }
        // A writer may have come since it was picked.
        if (!is_at_rest(path, ground_.now(), orders_.since)) {
            return Ending::signal;
        }
        if (!queue_.note_source(name) && run->has_begun()) {
            record_.add(
                {Exit::done,
                 name + " is a new file with the text of a plan that had begun, so it went on where that stopped",
                 "If all of it was meant to run again, queue it once more when it is done."});
        }
        const auto is_withdrawn = [&] { return stamp_of(path) != stamp || hold_.other_plan_has_failed(run->id()); };
        return send(*run, Kind::queued, name, is_withdrawn);
    }

    // Returns whether it can go. An inspection tells cron of a plan that does not build.
    bool prepare(PlanRun& run, Kind kind, const std::string& name, const std::string& path) {
        try {
            for (const std::string& warning : run.prepare(path, pass().aos)) {
                record_.add({Exit::done, fmt::format("{}: {}", name, warning), "", false});
            }
            if (kind == Kind::queued && !run.has_begun()) {
                check_new_plan(ops_, ground_, run.built());
            }
            return true;
        } catch (const Error& fault) {
            const bool is_plans_fault = !run.has_begun() && fault.code() != Exit::io && kind != Kind::gaps;
            if (!ground_.told_to_stop()) {
                record_.add(
                    {fault.code(), fmt::format("{} did not go:\n{}", name, fault.what()), "", !is_plans_fault});
            }
            return false;
        }
    }

    Ending send(PlanRun& run, Kind kind, const std::string& name, const std::function<bool()>& is_withdrawn) {
        if (record_.find_plan(run.id()) == nullptr) {
            record_.plans.push_back({.kind = kind, .id = run.id(), .started = ground_.now()});
        }
        PlanFate& fate = *record_.find_plan(run.id());
        fate.name = name;
        fate.state = State::sending;
        // Without this on disk, a crash would leave commands that no report has.
        save_pass_record(record_, dir_);
        SendOptions options = ground_.send_options();
        options.until = end_;
        const auto should_end = [&] {
            post_.tend();
            return is_withdrawn();
        };
        const Ending ending = run.send(post_.link(), options, should_end, record_.began, fate);
        save_pass_record(record_, dir_);
        return ending;
    }

    const OpsFolder& ops_;
    Ground& ground_;
    const FlightOrders& orders_;
    const std::string& dir_;
    PassRecord& record_;
    Queue queue_{ops_};
    QueueHold hold_{ops_, ground_};
    ListeningPost post_{ground_, dir_, record_};

    Millis end_ = 0;
    Millis last_start_ = 0;
    Millis idle_limit_ = 0;
    bool may_send_;
    bool link_answers_ = true;
    bool has_asked_for_gaps_ = false;
    /// The first plan, if it has had its turn and can do no more as it is.
    std::optional<FileStamp> stuck_;
};

}  // namespace

void fly_pass(const OpsFolder& ops, Ground& ground, const FlightOrders& orders, const std::string& dir,
              PassRecord& record) {
    Flight(ops, ground, orders, dir, record).fly();
}

std::string own_plan_folder(const std::string& dir, PlanFate::Kind kind) {
    return dir + (kind == Kind::every_pass ? "/every-pass" : "/gaps");
}

}  // namespace groundpipe::pass
