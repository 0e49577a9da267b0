#include "cli/run/auto/auto.hpp"

#include <unistd.h>

#include <filesystem>

#include "base/text.hpp"
#include "cli/log.hpp"
#include "cli/prediction.hpp"
#include "cli/run/auto/station.hpp"
#include "cli/streams.hpp"
#include "link/simulator_mark.hpp"
#include "pass/auto/queue_hold.hpp"
#include "pass/auto/status.hpp"

namespace groundpipe::cli {
namespace {

// Far more than a pass needs, so that there are days to act in.
constexpr std::uintmax_t least_free_space = 50U << 20U;

// While it lives, the warnings of loading a mission become notices: cron would otherwise get them on every run.
class Troubles {
public:
    Troubles() {
        divert_warnings([this](const std::string& text) { warnings_.push_back({text, {Exit::done, text}}); });
    }
    Troubles(const Troubles&) = delete;
    Troubles& operator=(const Troubles&) = delete;
    ~Troubles() { divert_warnings({}); }

    [[nodiscard]] std::vector<pass::Notice> list(const Horizon& horizon,
                                                 const std::vector<std::string>& folders) const {
        std::vector<pass::Notice> all = horizon.troubles();
        all.insert(all.end(), warnings_.begin(), warnings_.end());
        for (const std::string& folder : folders) {
            std::error_code unknown;
            const std::uintmax_t free = std::filesystem::space(folder, unknown).available;
            if (!unknown && free < least_free_space) {
                all.push_back(
                    {"disk",
                     {Exit::io, fmt::format("the disk of {} is nearly full: {} MiB are left", folder, free >> 20U),
                      "When it is full, nothing is sent or recorded. Old folders in passes can be moved away."},
                     pass::Notice::Repeat::daily});
            }
        }
        return all;
    }

private:
    std::vector<pass::Notice> warnings_;
};

void tell(const pass::Finding& finding) {
    std::string lead = finding.code == Exit::done ? "warning: " : "";
    for (const std::string_view line : split(finding.text, '\n')) {
        const std::string text = std::exchange(lead, "  ") + std::string(line);
        if (finding.code == Exit::done) {
            inform(text);
        } else {
            error(text);
        }
    }
    if (!finding.advice.empty()) {
        inform("  " + finding.advice);
    }
}

pass::OpsFolder existing_folder(const std::string& dir, const Settings& settings) {
    if (!path_exists(dir)) {
        throw UsageError("there is no folder {}; the first run of groundpipe-auto makes it", dir);
    }
    return {dir, link::is_simulator(settings.text(Setting::port).value_or(""))};
}

void release(const pass::OpsFolder& ops) {
    if (!path_exists(pass::hold_marker(ops))) {
        warn(fmt::format("the queue in {} is not held", ops.dir()));
    }
    pass::remove_file(pass::hold_marker(ops));
}

Exit show_status(const std::string& dir, const Settings& settings) {
    const Troubles troubles;
    const pass::OpsFolder ops(dir, link::is_simulator(settings.text(Setting::port).value_or("")));
    const Horizon horizon(settings, dir, wall_clock());
    std::vector<pass::Notice> all = troubles.list(horizon, {dir});
    for (const std::string& path : {dir, settings.text(Setting::port).value_or(dir)}) {
        if (!contains(path, "://") && !path_exists(path)) {
            all.push_back({.finding = {.text = path + " is not there"}});
        }
    }
    Output output;
    output.buffer().append(pass::describe_status(ops, {horizon.passes(), [&] { return all; }}, wall_clock()));
    output.flush();
    return Exit::done;
}

ToolOptions tool_options(const AutoArguments& arguments, const Settings& settings) {
    static_cast<void>(plot_choices(settings));
    ToolOptions options;
    for (const std::string& choice : settings.list(Setting::plot)) {
        options.report.push_back("--plot=" + choice);
    }
    if (arguments.blob_version) {
        options.gaps.push_back("--blob-version=" + *arguments.blob_version);
    }
    return options;
}

// Each pass gives its own times later.
std::optional<PassRequest> timeless_request(PassArguments arguments, const Settings& settings) {
    arguments.aos = "0";
    arguments.los = std::to_string(latest_time);
    std::optional<PassRequest> request = read_request(arguments, settings);
    if (request && (request->send.at != 0U || request->send.sender.release)) {
        throw UsageError("--at and --release after -- would hold for every pass; see --release before it");
    }
    return request;
}

Exit fly(const AutoArguments& arguments, const std::string& dir, const Settings& settings) {
    const Troubles troubles;
    const Horizon horizon(settings, dir, wall_clock());
    Devices devices(settings);
    devices.require_carrier();
    const std::optional<PassRequest> request = timeless_request(arguments.pass, settings);
    if (!request) {
        return Exit::usage;
    }
    const auto station = make_station(*request, horizon, std::move(devices), tool_options(arguments, settings));
    make_directories(dir, 0777);
    try {
        horizon.keep_spare();
    } catch (const IoError& fault) {
        warn(fault.what());
    }
    catch_stop_signals();
    const pass::AutoOrders orders{dir, arguments.lead, arguments.fetch_gaps, ::isatty(STDERR_FILENO) != 0};
    const pass::Outlook outlook{horizon.passes(),
                                [&] { return troubles.list(horizon, {dir, parent_of(request->journal)}); }};
    const Exit code = pass::run_autopilot(orders, outlook, *station, tell);
    // Cron is told only once a day, but a run that can fly nothing is never a success.
    return code == Exit::done && horizon.is_blind() ? horizon.troubles().back().finding.code : code;
}

}  // namespace

Exit run_auto(const AutoArguments& arguments, const Settings& settings) {
    if (arguments.pass.dir.empty()) {
        throw UsageError("give --dir DIR, the folder of the queue and the passes; see --help");
    }
    if (arguments.pass.dir.starts_with("~/")) {
        throw UsageError("--dir: the shell has not expanded the ~ in {}; write --dir ~/..., with a blank",
                         arguments.pass.dir);
    }
    if (arguments.lead > orbit::one_day) {
        throw UsageError("--lead is at most 1d");
    }
    std::string dir = std::filesystem::absolute(arguments.pass.dir).lexically_normal();
    dir.resize(dir.size() - (dir.size() > 1 && dir.ends_with('/') ? 1 : 0));
    if (arguments.release) {
        release(existing_folder(dir, settings));
    }
    if (arguments.status) {
        return show_status(dir, settings);
    }
    return arguments.release ? Exit::done : fly(arguments, dir, settings);
}

}  // namespace groundpipe::cli
