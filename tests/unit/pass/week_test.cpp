// A week of groundpipe-auto from cron, with an operator who drops plans and reads the mail. What ran aboard is then
// held against what the operator was told, by the rules of the campaigns and some more.
#include <sys/stat.h>

#include "pass/auto/autopilot.hpp"
#include "pass/auto/ops_folder.hpp"
#include "unit/pass/test_ground.hpp"

namespace groundpipe::test {
namespace {

using namespace pass;

constexpr Millis minute = 60'000;
constexpr Millis hour = 60 * minute;
constexpr Millis start = 1'797'744'000'000;
constexpr Millis week_end = start + 7 * 24 * hour;
constexpr Millis cron_period = 5 * minute;
constexpr Millis usual_delay = 8000;
// Of every-pass.plan's one command. Those of the queue count up from 1.
constexpr std::uint64_t routine = 0;

enum class Sabotage { none, forget_plans, lose_mail, delete_marker };

struct Plan {
    std::string name;
    std::string text;
    std::vector<std::uint64_t> numbers;
    /// Before this it was faulty, or half written.
    Millis whole_from = 0;
    bool was_faulty = false;
};

class Week {
public:
    Week(Random& random, bool has_faults, Sabotage sabotage = Sabotage::none)
        : random_(random),
          has_faults_(has_faults),
          sabotage_(sabotage),
          world_(dictionary_of(Mission::cts1_flight), Mission::cts1_flight,
                 {has_faults ? static_cast<double>(random.between(0, 25)) / 100 : 0, 0, span(500), 0,
                  random.between(0, 1U << 30U)},
                 !has_faults || one_in(2), start - hour) {
        for (Millis aos = start + hour; aos < week_end - hour;
             aos += one_in(2) ? 95 * minute + span(minute) : 6 * hour) {
            passes_.push_back({aos, aos + minute + span(3 * minute)});
        }
        put("ops/every-pass.plan", fmt::format("{}\n", routine));
        ground_.meanwhile = [this] { start_second_run(); };
    }

    /// Gives the rules that were broken.
    std::set<std::string> fly() {
        for (next_cron_ = start; next_cron_ < week_end;) {
            world_.wait_until(next_cron_);
            next_cron_ += cron_period;
            prepare_pass();
            if (one_in(60) && world_.now < week_end - 48 * hour) {
                drop_plan();
            }
            if (one_in(30)) {
                look_in();
            }
            run_from_cron();
        }
        judge();
        return broken_;
    }

    std::string mail;
    std::size_t crashes = 0;
    std::size_t executions = 0;
    std::vector<Millis> releases;

    [[nodiscard]] std::size_t plans_left() const { return names_in(dir_ / "ops/queue").size(); }

private:
    bool one_in(std::size_t count) { return random_.between(1, count) == 1; }
    bool fault_in(std::size_t count) { return has_faults_ && one_in(count); }
    Millis span(Millis longest) { return static_cast<Millis>(random_.between(0, longest)); }

    void put(const std::string& name, const std::string& text) {
        const timespec now{world_.now / 1000, 0};
        const std::array<timespec, 2> times{now, now};
        REQUIRE(::utimensat(AT_FDCWD, dir_.write(name, text).c_str(), times.data(), 0) == 0);
    }

    void drop_plan() {
        if (!is_sound(plans_.empty() ? nullptr : &plans_.back())) {
            return;
        }
        Plan plan{.name = fmt::format("p{:03}", plans_.size())};
        for (std::size_t count = random_.between(2, has_faults_ && one_in(4) ? 150 : 12); count > 0; --count) {
            plan.numbers.push_back(++last_number_);
            std::string tail = one_in(4) ? std::to_string(5 * minute + span(has_faults_ ? 3 * hour : 0) +
                                                          7 * hour * (has_faults_ ? span(1) : 1))
                                         : "";
            tail = fault_in(150) ? "fail" : tail;
            plan.text += fmt::format("{} {}\n", last_number_, tail);
        }
        const std::string name = "ops/queue/" + plan.name;
        plan.was_faulty = fault_in(8);
        const bool is_slow = !plan.was_faulty && fault_in(8);
        put(name, is_slow ? plan.text.substr(0, plan.text.find('\n') + 1)
                          : plan.text + (plan.was_faulty ? "slip\n" : ""));
        writer_ = is_slow ? File::open(dir_ / name, O_WRONLY) : File();
        plan.whole_from = plan.was_faulty || is_slow ? latest_time : 0;
        plans_.push_back(plan);
    }

    static bool is_sound(const Plan* plan) { return plan == nullptr || plan->whole_from != latest_time; }

    // The operator mends the last plan, renames the first, and releases a failure.
    void look_in() {
        if (!plans_.empty() && !is_sound(&plans_.back())) {
            put("ops/queue/" + plans_.back().name, plans_.back().text);
            writer_ = File();
            plans_.back().whole_from = world_.now;
        }
        const auto first = std::ranges::find_if(
            plans_, [&](const Plan& each) { return path_exists(dir_ / ("ops/queue/" + each.name)); });
        if (first != plans_.end() && fault_in(4)) {
            rename_file(dir_ / ("ops/queue/" + first->name), dir_ / ("ops/queue/" + first->name + "r"));
            first->name += "r";
        }
        if (path_exists(dir_ / "ops/failed")) {
            remove_file(dir_ / "ops/failed");
            releases.push_back(world_.now);
        }
    }

    // Once for each pass, a quarter of an hour before it.
    void prepare_pass() {
        if (prepared_ == passes_.size() || world_.now < passes_[prepared_].from - 15 * minute) {
            return;
        }
        const Span pass = passes_[prepared_++];
        ground_.view = pass;
        const Millis fade_from = pass.from + (one_in(2) ? 0 : span(minute));
        ground_.fade = {fade_from, fade_from + (fault_in(3) ? span(6 * minute) : 0)};
        const Millis outage_from = pass.from + span(minute);
        ground_.outage = {outage_from, outage_from + (fault_in(4) ? span(30'000) : 0)};
        machine_off_ = {world_.now, fault_in(10) ? pass.to + span(10 * minute) : 0};
        missed_ += machine_off_.to != 0 ? 1 : 0;
        will_crash_ = fault_in(3);
        if (fault_in(8)) {
            world_.reboot();
        }
        if (sabotage_ == Sabotage::forget_plans) {
            remove_tree(dir_ / "ops/plans/open");
        }
        if (sabotage_ == Sabotage::delete_marker) {
            remove_file(dir_ / "ops/failed");
        }
    }

    void run_from_cron() {
        if (machine_off_.holds(world_.now)) {
            return;
        }
        const bool is_due = ground_.view.from - world_.now <= 6 * minute && world_.now < ground_.view.to;
        crash_at_ = is_due && std::exchange(will_crash_, false)
                        ? ground_.view.from - 100 + span(one_in(3) ? ground_.view.to - ground_.view.from : 20'000)
                        : latest_time;
        crash_at_ = crash_at_ != latest_time && one_in(5) ? ground_.view.to : crash_at_;
        const bool had_crash = !run();
        ground_.crash_in = 0;
        crash_at_ = latest_time;
        if (had_crash && one_in(2)) {
            world_.wait_until(world_.now + span(10'000));
            run();
        }
        next_cron_ = std::max(next_cron_, (world_.now / cron_period + 1) * cron_period);
    }

    // Cron goes on while a run is flying.
    void start_second_run() {
        if (world_.now >= crash_at_) {
            crash_at_ = latest_time;
            ground_.crash_in = random_.between(1, one_in(2) ? 12 : 200);
        }
        if (world_.now >= next_cron_ && ground_.crash_in == 0) {
            next_cron_ += cron_period;
            run();
        }
    }

    // Returns whether it ended without a crash.
    bool run() {
        Outlook outlook{.troubles = [] { return std::vector<Notice>{}; }};
        for (const Span& pass : passes_) {
            // Fresh elements move each pass a little.
            const Millis shift = span(has_faults_ ? 2000 : 0);
            if (pass.to + shift > world_.now && outlook.passes.size() < 2) {
                outlook.passes.push_back(
                    {.pass = {pass.from + shift, pass.from, pass.to + shift}, .satellite = "SAT"});
            }
        }
        const auto tell = [&](const Finding& finding) {
            mail += sabotage_ == Sabotage::lose_mail ? "" : finding.text + "\n";
        };
        try {
            run_autopilot({.dir = dir_ / "ops"}, outlook, ground_, tell);
            return true;
        } catch (const Crash&) {
            ++crashes;
            return false;
        }
    }

    void require(const char* rule, bool holds) {
        if (!holds) {
            broken_.insert(rule);
        }
    }

    void judge() {
        std::map<std::uint64_t, std::vector<std::uint64_t>> stamps;
        for (const auto& [tssent, command] : ground_.built) {
            if (command.attempted != latest_time) {
                stamps[command.number].push_back(tssent);
            }
        }
        std::set<Millis> routine_passes;
        for (const std::uint64_t tssent : stamps[routine]) {
            require("every-pass.plan goes once a pass",
                    routine_passes.insert(pass_at(ground_.built[tssent].attempted)).second);
            require("nothing runs twice", world_.ran[tssent].size() <= 1);
        }
        for (const Plan& plan : plans_) {
            judge_plan(plan, stamps);
        }
        const std::vector<std::string> flown = OpsFolder(dir_ / "ops", false).passes();
        require("each pass is flown once", flown.size() == passes_.size() - missed_);
        for (const std::string& dir : flown) {
            require("each pass has its report", !is_unfinished(dir) && path_exists(dir + "/report.html"));
        }
    }

    void judge_plan(const Plan& plan, std::map<std::uint64_t, std::vector<std::uint64_t>>& stamps) {
        const std::string name = plan.name.substr(0, 4);
        const bool is_silent_success = path_exists(dir_ / ("ops/done/" + plan.name)) && !has_line(name, "");
        const std::size_t fault_reports = count_lines(name + ": it cannot go");
        require("a faulty plan is reported once", fault_reports <= 1 && (plan.was_faulty || fault_reports == 0));
        Millis first_out = latest_time;
        for (const std::uint64_t number : plan.numbers) {
            for (const std::uint64_t tssent : stamps[number]) {
                first_out = std::min(first_out, ground_.built[tssent].attempted);
            }
        }
        for (const std::uint64_t number : plan.numbers) {
            require("nothing runs twice", stamps[number].size() <= 1);
            require("silent success is true", !is_silent_success || !stamps[number].empty());
            for (const std::uint64_t tssent : stamps[number]) {
                require("no plan goes in part", ground_.built[tssent].attempted >= plan.whole_from);
                require("AOS is that of the first pass", pass_at(ground_.built[tssent].aos) == pass_at(first_out));
                judge_command(tssent, name, is_silent_success);
            }
        }
    }

    void judge_command(std::uint64_t tssent, const std::string& plan, bool is_silent_success) {
        const std::vector<Millis>& runs = world_.ran[tssent];
        const std::vector<Millis>& uplinks = world_.uplinked[tssent];
        const Millis tsexec = ground_.built[tssent].tsexec;
        executions += runs.size();
        require("nothing runs twice", runs.size() <= 1);
        require("nothing follows a failure", !is_held(ground_.built[tssent].attempted));
        if (runs.empty()) {
            // All four copies can be lost. A reboot's toll is told when a beacon shows it.
            const bool may_be_lost = tsexec != 0 && (uplinks.size() >= 4 || tsexec > week_end);
            const bool is_wiped =
                tsexec != 0 && !uplinks.empty() && any_within(world_.reboots, {uplinks.back(), tsexec});
            require("silent success is true", !is_silent_success || may_be_lost || is_wiped);
            return;
        }
        if (tsexec == 0) {
            require("commands run in order", runs[0] >= std::exchange(last_run_, runs[0]));
        }
        const Millis lateness = tsexec != 0 ? runs[0] - tsexec : 0;
        const bool is_announced = has_line(plan, fmt::format("@tssent={}@", tssent));
        require("nothing is late unannounced",
                lateness <= usual_delay || (is_announced && lateness <= 10 * minute + usual_delay));
    }

    [[nodiscard]] bool is_held(Millis time) const {
        return std::ranges::any_of(world_.failures_heard, [&](Millis failure) {
            return failure < time && !any_within(releases, {failure, time});
        });
    }

    [[nodiscard]] Millis pass_at(Millis time) const {
        return std::ranges::find_if(passes_, [&](const Span& pass) { return time < pass.to + 10 * minute; })->from;
    }

    [[nodiscard]] bool has_line(std::string_view plan, std::string_view with) const {
        return std::ranges::any_of(split(mail, '\n'), [&](std::string_view line) {
            return line.starts_with(plan) && contains(line, with);
        });
    }

    [[nodiscard]] std::size_t count_lines(std::string_view part) const {
        return std::ranges::count_if(split(mail, '\n'),
                                     [&](std::string_view line) { return contains(line, part); });
    }

    Random& random_;
    bool has_faults_;
    Sabotage sabotage_;
    World world_;
    TempDir dir_{TempDir::in_memory};
    TestGround ground_{world_, dir_ / "journal"};
    std::vector<Span> passes_;
    std::size_t prepared_ = 0;
    std::size_t missed_ = 0;
    Span machine_off_;
    bool will_crash_ = false;
    Millis crash_at_ = latest_time;
    Millis next_cron_ = 0;
    std::vector<Plan> plans_;
    std::uint64_t last_number_ = 0;
    File writer_;
    Millis last_run_ = 0;
    std::set<std::string> broken_;
};

bool some_week_breaks(const std::string& rule, Sabotage sabotage) {
    for (std::uint64_t seed = 1; seed <= 10; ++seed) {
        Random random(seed);
        if (Week(random, true, sabotage).fly().contains(rule)) {
            return true;
        }
    }
    return false;
}

}  // namespace

TEST_CASE("in a week without faults every plan is flown, and cron hears nothing") {
    Random random(1);
    Week week(random, false);

    CHECK(join(week.fly(), "; ").empty());

    CHECK_MESSAGE(week.mail.empty(), week.mail);
    CHECK((week.plans_left() == 0 && week.executions > 100));
}

TEST_CASE("a week with faults keeps the rules") {
    const char* asked = std::getenv("GROUNDPIPE_TEST_WEEKS");
    std::size_t crashes = 0;
    std::size_t releases = 0;
    std::size_t executions = 0;
    for_each_seed(parse_int<std::uint64_t>(asked != nullptr ? asked : "").value_or(4), [&](Random& random) {
        Week week(random, true);

        const std::string broken = join(week.fly(), "; ");

        CHECK_MESSAGE(broken.empty(), broken);

        crashes += week.crashes;
        releases += week.releases.size();
        executions += week.executions;
    });
    CHECK((crashes > 20 && releases > 2 && executions > 1000));
}

TEST_CASE("the week's rules break when a safeguard is taken away") {
    CHECK(some_week_breaks("nothing runs twice", Sabotage::forget_plans));
    CHECK(some_week_breaks("nothing follows a failure", Sabotage::delete_marker));
    CHECK(some_week_breaks("silent success is true", Sabotage::lose_mail));
}

}  // namespace groundpipe::test
