#include "pass/auto/status.hpp"

#include "base/text.hpp"
#include "orbit/timetable.hpp"
#include "pass/auto/inspection.hpp"
#include "pass/auto/plan_file.hpp"
#include "pass/auto/queue_hold.hpp"

namespace groundpipe::pass {
namespace {

constexpr std::size_t passes_looked_back = 5;

std::string indented(std::string_view text) {
    std::string lines;
    for (const std::string_view line : split(text, '\n')) {
        lines += fmt::format("{}{}\n", lines.empty() ? "  " : "    ", printable(line));
    }
    return lines;
}

std::string describe_plan(const std::string& path, bool has_begun, const Notices& notices) {
    if (is_open_for_writing(path)) {
        return "is still being written";
    }
    const std::optional<std::string> fault = known_fault(notices, path);
    if (fault && !fault->empty()) {
        std::string_view cause = *fault;
        consume(cause, path + ": ");
        return fmt::format("FAULTY: {}", cause);
    }
    if (has_begun) {
        return "has begun, and goes on where it stopped";
    }
    return fault ? "is ready" : "is not checked yet; the next run does that";
}

std::string describe_queue(const OpsFolder& ops) {
    const Queue queue(ops);
    const Notices notices(ops.path(notices_name));
    std::string text;
    if (const std::string path = ops.input(every_pass_name); path_exists(path)) {
        text += indented(fmt::format("{}  {}", every_pass_name, describe_plan(path, false, notices)));
    }
    for (const std::string& name : queue.names()) {
        const bool has_begun = queue.has_begun(name);
        text += indented(
            fmt::format("{}  {}", printable(name), describe_plan(queue.path_of(name), has_begun, notices)));
    }
    for (const std::string& name : queue.others()) {
        text += indented(printable(name) + "  is ignored");
    }
    return text.empty() ? "  Empty.\n" : text;
}

std::string describe_next_passes(const OpsFolder& ops, const Outlook& outlook, Millis now) {
    if (outlook.passes.empty()) {
        return "  None is known.\n";
    }
    std::string text = indented(orbit::Timetable::heading(false));
    for (const Prediction& each : outlook.passes) {
        const std::optional<std::string> dir = ops.find_pass(each.pass);
        std::string_view state = each.pass.aos <= now ? "in progress, and NOT being flown" : "";
        if (dir) {
            state = is_unfinished(*dir) ? "begun" : "flown";
        }
        text += indented(orbit::Timetable().row(each.pass, state));
    }
    return text;
}

std::string describe_last_passes(const OpsFolder& ops) {
    const std::vector<std::string> dirs = ops.passes();
    std::string text;
    for (std::size_t index = dirs.size() - std::min(dirs.size(), passes_looked_back); index < dirs.size();
         ++index) {
        const std::string summary = read_if_there(dirs[index] + "/summary.txt");
        const std::string verdict =
            is_unfinished(dirs[index]) ? "Unfinished." : summary.substr(0, summary.find('\n'));
        text += indented(fmt::format("{}/report.html\n{}", dirs[index], verdict));
    }
    return text.empty() ? "  None yet.\n" : text;
}

}  // namespace

std::string describe_status(const OpsFolder& ops, const Outlook& outlook, Millis now) {
    std::vector<Notice> troubles = outlook.troubles();
    if (path_exists(hold_marker(ops))) {
        troubles.push_back({.finding = describe_hold(ops)});
    }
    if (OpsFolder::use_of(ops.dir()) == OpsFolder::Use::rehearsed) {
        troubles.push_back(
            {.finding = {.text = "all so far was a rehearsal in sat-sim",
                         .advice = "The first run on a real port puts the plans in done back into the queue."}});
    }
    std::string text;
    for (const Notice& each : troubles) {
        text += indented(each.finding.text + (each.finding.advice.empty() ? "" : "\n") + each.finding.advice);
    }
    const std::string satellite = outlook.passes.empty() ? "" : " of " + printable(outlook.passes[0].satellite);
    return fmt::format("{}Queue:\n{}\nNext passes{}:\n{}\nLast passes:\n{}",
                       text.empty() ? "" : "Attention:\n" + text + "\n", describe_queue(ops), satellite,
                       describe_next_passes(ops, outlook, now), describe_last_passes(ops));
}

}  // namespace groundpipe::pass
