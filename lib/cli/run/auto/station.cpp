#include "cli/run/auto/station.hpp"

#include <unistd.h>

#include "base/text.hpp"
#include "cli/run/auto/station_link.hpp"
#include "cli/run/pass/build.hpp"
#include "cli/run/pass/downlink_steps.hpp"
#include "cli/run/send_options.hpp"
#include "cli/streams.hpp"
#include "link/simulator_mark.hpp"
#include "pass/folder/workplace.hpp"

namespace groundpipe::cli {
namespace {

using Lines = std::vector<std::string>;

// Consent is given once for all plans, so most have no use for some of it.
bool is_beside_the_point(std::string_view line) {
    const bool is_unused_consent =
        contains(line, "warning: --allow ") && line.ends_with("no hazardous command here has that name");
    return line.empty() || is_unused_consent || line.ends_with(" holds no commands");
}

Lines abridged(const std::string& log, const Lines& more) {
    constexpr std::size_t most_lines = 20;
    Lines lines;
    for (const std::string_view line : split(log, '\n')) {
        if (!is_beside_the_point(line)) {
            lines.emplace_back(line);
        }
    }
    lines.insert(lines.end(), more.begin(), more.end());
    if (const std::size_t count = lines.size(); count > most_lines) {
        lines.resize(most_lines);
        lines.push_back(fmt::format("and {} more", count - most_lines));
    }
    return lines;
}

void require(const Outcome& outcome, std::string_view loss, const std::string& dir) {
    if (outcome.code != Exit::done) {
        const std::string log = pass::read_if_there(dir + "/decode.log");
        const std::string_view lines = trim(log);
        throw IoError("{}: {}", loss, outcome.fault.value_or(std::string(lines.substr(lines.rfind('\n') + 1))));
    }
}

class Station final : public pass::Ground {
public:
    Station(const PassRequest& request, const Horizon& horizon, Devices devices, ToolOptions options)
        : request_(request),
          horizon_(horizon),
          devices_(std::move(devices)),
          options_(std::move(options)),
          setup_(request.setup_for(request.mission)) {}

    Millis now() override { return wall_clock(); }
    void pause(Millis duration) override { ::usleep(static_cast<useconds_t>(duration * 1000)); }
    bool told_to_stop() override { return stop_requested(); }
    std::string mission() override { return request_.mission; }
    std::string journal() override { return request_.journal; }

    pass::SendOptions send_options() override {
        pass::SendOptions options = setup_->options();
        options.run = fmt::format("{}.{}", new_run_id(), ++runs_);
        return options;
    }

    std::optional<bool> is_simulated() override {
        return request_.lacks_device() ? std::nullopt : std::optional(link::is_simulator(request_.port));
    }

    std::unique_ptr<pass::PassLink> open_link(const pass::PassRecord& record, const File& downlink) override {
        auto tracker = devices_.any()
                           ? std::make_unique<Tracker>(devices_, horizon_.track_of(record.prediction.pass))
                           : nullptr;
        return open_station_link(request_, *setup_, std::move(tracker), record, downlink);
    }

    Lines build(const std::string& plan, pass::PassFolder& folder, Millis aos) override {
        PassRequest request = request_;
        request.given.plan = plan;
        request.given.aos = std::to_string(aos);
        request.aos = aos;
        // A plan that has not begun is built for today's mission and with today's consent.
        folder.state.recipe = {};
        folder.state.hazardous_ok = false;
        folder.state.allowed.clear();
        const File log = pass::create_private(folder.path("build.log"));
        try {
            build_plan(request, folder, &log);
        } catch (const Error& fault) {
            const Lines said = abridged(pass::read_if_there(log.name()), {});
            const bool adds_nothing = !said.empty() && std::string_view(fault.what()).starts_with("the plan was ");
            throw Error(fault.code(), join(adds_nothing ? said : abridged(join(said, "\n"), {fault.what()}), "\n"));
        }
        return abridged(pass::read_if_there(log.name()), plan_warnings(folder));
    }

    pass::BuiltPlan load(const pass::PassFolder& folder) override {
        pass::BuiltPlan plan{setup_->messages_in(folder.path("frames"))};
        // After a signal the reading ends early, and half a plan must not pass for the whole.
        if (stop_requested()) {
            throw Error(Exit::incomplete, "stopped by a signal");
        }
        if (const std::string probe = request_.send.probe.value_or(folder.path("probe"));
            request_.send.probe || path_exists(probe)) {
            plan.probe = setup_->probe_in(probe);
        }
        return plan;
    }

    void journal_downlinks(const std::string& dir, const pass::PassRecord& record) override {
        DownlinkSteps steps(request_, dir, record.simulated);
        require(steps.decode(record.mission), "the downlink is kept, but could not be decoded", dir);
        const Outcome added = steps.add_to_journal();
        // A response that closes no command is its own affair.
        if (added.code != Exit::refused) {
            require(added, "the downlink could not be put in the journal", dir);
        }
        pass::remove_file(dir + "/commands.txt");
    }

    void rebuild_files(const std::string& dir, const std::string& files, pass::PassRecord& record) override {
        DownlinkSteps steps(request_, dir, record.simulated);
        const std::string folder = claim(files, record);
        const Outcome added = steps.rebuild_files(folder);
        if (added.code == Exit::io || added.code == Exit::usage) {
            require(added, "no files were rebuilt; give records.jsonl to tlm-files later", dir);
        }
        request_gaps(dir, files, record);
    }

    void request_gaps(const std::string& dir, const std::string& files, pass::PassRecord& record) override {
        const Outcome asked =
            DownlinkSteps(request_, dir, record.simulated).request_gaps(claim(files, record), options_.gaps);
        if (asked.code == Exit::io || asked.code == Exit::usage) {
            pass::remove_file(dir + "/fetch.plan");
            record.add({Exit::io, fmt::format("the gaps of files could not be listed; see {}/decode.log", dir)});
        }
    }

    void write_report(const std::string& dir) override {
        Lines words{"groundpipe-report"};
        words.insert(words.end(), options_.report.begin(), options_.report.end());
        words.insert(words.end(), {"--", dir});
        require(DownlinkSteps(request_, dir, false).run(words, "report.html.new"), "no report was written", dir);
        rename_file(dir + "/report.html.new", dir + "/report.html");
    }

private:
    [[nodiscard]] std::string claim(const std::string& files, pass::PassRecord& record) const {
        const bool is_named = !request_.given.files.empty();
        return pass::claim_files(is_named ? request_.given.files : files, is_named ? files : files + ".rehearsal",
                                 record.simulated,
                                 [&](const std::string& note) { record.add({Exit::done, note, "", false}); });
    }

    const PassRequest& request_;
    const Horizon& horizon_;
    Devices devices_;
    ToolOptions options_;
    std::unique_ptr<SendSetup> setup_;
    int runs_ = 0;
};

}  // namespace

std::unique_ptr<pass::Ground> make_station(const PassRequest& request, const Horizon& horizon, Devices devices,
                                           ToolOptions options) {
    return std::make_unique<Station>(request, horizon, std::move(devices), std::move(options));
}

}  // namespace groundpipe::cli
