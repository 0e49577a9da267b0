#include "cli/run/pass/pass.hpp"

#include <unistd.h>

#include <filesystem>

#include "base/text.hpp"
#include "cli/run/pass/build.hpp"
#include "cli/run/pass/debrief.hpp"
#include "cli/run/send_options.hpp"
#include "cli/streams.hpp"
#include "link/simulator_mark.hpp"
#include "pass/folder/bookmarks.hpp"

namespace groundpipe::cli {
namespace {

// The sender ends by itself at loss of signal. This long after, it is taken to hang.
constexpr Millis sender_overrun = 5000;

class Pass {
public:
    explicit Pass(const PassRequest& request) : request_(request), folder_(request.given.dir) {}

    Exit fly() {
        if (folder_.is_built()) {
            folder_.check_seal(request_.given.plan);
        }
        // At once, so that a fault in the plan is reported long before AOS.
        const bool is_new = !folder_.is_built() && !folder_.was_run();
        if (is_new) {
            build();
        }
        await_device();
        stop_if_told();
        simulated_ = link::is_simulator(request_.port);
        load_history();
        pass::check_journal(folder_, *history_);
        if (!is_new) {
            review_build();
        }
        const pass::Workplace workplace(folder_, simulated_);
        pass::Hold hold(*history_, workplace, run_);
        if (folder_.state.built_by_version_1 && folder_.state.real.run.empty() &&
            folder_.state.rehearsal.run.empty()) {
            hold.adopt_version_1_marker();
        }
        pass::leave_bookmark(folder_, *history_, run_ + ".begin");
        Debrief debrief(request_, workplace, *history_, result_);
        debrief.recover(mission());
        if (hold.check(request_.send.sender.release)) {
            throw InputError("a command of this plan failed; to go on past it, delete {}", workplace.marker());
        }
        // Cron hears of them once for each build, unless the run that should have said so crashed.
        const bool is_news = just_built_ || !path_exists(workplace.path("summary.txt"));
        for (std::string& warning : plan_warnings(folder_)) {
            result_.quote(std::move(warning), is_news);
        }
        stop_if_told();
        // After a crash, the last pass's summary must not pass for this one's.
        pass::remove_file(workplace.path("summary.txt"));
        keep_going([&] { debrief.write_record(mission()); });
        send(workplace, hold);

        debrief.process_downlink(mission());
        keep_going([&] {
            hold.mark_failures();
            pass::leave_bookmark(folder_, *history_, run_ + ".end");
        });
        keep_going([&] { debrief.write_record(mission()); });
        debrief.write_summary();
        return result_.code();
    }

private:
    // Once the pass has begun, nothing that fails on the ground may cost the downlink or the summary.
    template <typename Step>
    void keep_going(const Step& step) {
        try {
            step();
        } catch (const Error& fault) {
            if (fault.what() != last_fault_) {
                last_fault_ = fault.what();
                result_.add({fault.code(), last_fault_});
            }
        }
    }

    void build() {
        build_plan(request_, folder_);
        just_built_ = true;
    }

    static void stop_if_told() {
        if (stop_requested()) {
            throw Error(Exit::incomplete, "stopped by a signal before anything was sent");
        }
    }

    // Only the device itself shows whether this is a rehearsal.
    void await_device() {
        if (!request_.lacks_device()) {
            return;
        }
        const Millis start = wall_clock();
        while (request_.lacks_device() && wall_clock() < request_.los && !stop_requested()) {
            ::usleep(50'000);
        }
        result_.warn(fmt::format("outage at {}: {} was not there for {}", format_time(start), request_.port,
                                 format_duration(wall_clock() - start)));
    }

    void load_history() {
        history_.emplace(request_.journal, folder_.state.id, simulated_);
        if (folder_.is_built()) {
            setup_ = request_.setup_for(mission());
            history_->set_messages(setup_->messages_in(folder_.path("frames")), setup_->options());
        }
    }

    // A new build gives new tssents, under which a command that has gone out would run again.
    void review_build() {
        const pass::FolderState& state = folder_.state;
        const bool may_have_flown = simulated_ && (!state.real.run.empty() || state.built_by_version_1);
        const bool must_stay = history_->any_command_went() || may_have_flown;
        if (!folder_.is_built() && must_stay) {
            throw UsageError(
                "{} has lost its frames, and to build them again could run commands twice; give a new "
                "--dir with a plan of what is left",
                folder_.dir());
        }
        const pass::Recipe recipe = recipe_of(request_, folder_);
        const bool is_untouched = history_->entries().empty();
        if (!must_stay && (is_untouched || recipe != state.recipe || !folder_.is_built())) {
            build();
            load_history();
            return;
        }
        const std::vector<std::string> changed = changed_options(recipe, folder_);
        if (!changed.empty() && !state.built_by_version_1) {
            result_.warn(fmt::format(
                "the new {} is ignored: part of the plan has gone out, so it stays as it was built at {}",
                join(changed, " and the new "), format_time(folder_.built_at())));
        }
    }

    // Under the flight firmware's rules nothing runs twice on either of CTS-SAT-1's missions, so one word of it is
    // enough. Any other plan stays with the mission that it was built for.
    [[nodiscard]] std::string mission() const {
        const std::string& built = folder_.state.recipe.mission;
        const bool is_specification = built.empty() || built == "cts1";
        const bool is_cts1_named = request_.mission == "cts1" || request_.mission == "cts1-flight";
        return is_specification && is_cts1_named ? request_.mission : built;
    }

    void send(const pass::Workplace& workplace, pass::Hold& hold) {
        std::vector<std::string> words{"tc-send"};
        if (path_exists(folder_.path("probe"))) {
            words.push_back("--probe=" + folder_.path("probe"));
        }
        words.insert(words.end(), request_.send_words.begin(), request_.send_words.end());
        if (!mission().empty()) {
            words.push_back("--mission=" + mission());
        }
        words.insert(words.end(), {"--plan-id=" + folder_.state.id, "--", folder_.path("frames")});
        // The downlink goes straight to disk, and is decoded only afterwards.
        const File downlink = workplace.new_downlink();
        const File log = pass::create_private(workplace.path("send.log"));
        const auto tend = [&] {
            keep_going([&] { downlink.sync(); });
            keep_going([&] {
                if (history_->catch_up()) {
                    hold.mark_failures();
                }
            });
        };
        result_.add(run_tool({.words = words,
                              .out = &downlink,
                              .err = &log,
                              .keep = &folder_.lock(),
                              .deadline = std::max(request_.los, wall_clock()) + sender_overrun,
                              .tick = tend}));
        tend();
    }

    const PassRequest& request_;
    pass::PassFolder folder_;
    std::string run_ = new_run_id();
    bool simulated_ = false;
    bool just_built_ = false;
    std::unique_ptr<SendSetup> setup_;
    std::optional<pass::PlanHistory> history_;
    PassResult result_;
    std::string last_fault_;
};

}  // namespace

Exit run_pass(const PassArguments& arguments, const Settings& settings) {
    if (arguments.plan.empty() || arguments.aos.empty() || arguments.los.empty() || arguments.dir.empty()) {
        throw UsageError("--plan, --aos, --los and --dir are all needed; see --help");
    }
    if (std::error_code unknown; !std::filesystem::is_regular_file(arguments.plan, unknown)) {
        throw UsageError("cannot read the plan {}", arguments.plan);
    }
    const std::optional<PassRequest> request = read_request(arguments, settings);
    if (!request) {
        return Exit::usage;
    }
    catch_stop_signals();
    return Pass(*request).fly();
}

}  // namespace groundpipe::cli
