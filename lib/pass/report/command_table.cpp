// Each command's fate and answer, plan by plan.
#include <algorithm>
#include <set>

#include "base/text.hpp"
#include "orbit/timetable.hpp"
#include "pass/report/html.hpp"
#include "pass/report/page.hpp"

namespace groundpipe::pass {
namespace {

using Commands = std::vector<const CommandFate*>;

// A longer plan shows its exceptions, and folds the rest away. So does a long answer.
constexpr std::size_t longest_open_plan = 25;
constexpr std::size_t longest_open_answer = 160;

std::string_view style_of(const CommandFate& command) {
    if (command.may_have_failed) {
        return "act";
    }
    if (command.is_fault) {
        return command.is_pending ? "" : "look";
    }
    return command.has_receipt ? "good" : "";
}

std::string answer_block(const std::string& answer) {
    if (answer.size() <= longest_open_answer && std::ranges::count(answer, '\n') < 3) {
        return answer.empty() ? "" : fmt::format("<pre>{}</pre>", escaped(answer));
    }
    return fmt::format("<details><summary>{} bytes, from <code>{}</code></summary><pre>{}</pre></details>",
                       answer.size(), escaped(quote(answer)), escaped(answer));
}

std::string notes_on(const CommandFate& command) {
    std::vector<std::string> notes;
    if (command.is_guard) {
        notes.emplace_back("the guard, which makes repeats safe");
    }
    if (command.status == "failed") {
        notes.push_back(
            fmt::format("code {}{}", command.code.value_or(0), command.is_released ? ", released" : ""));
    }
    if (command.tsexec != 0) {
        notes.push_back("for " + format_time(command.tsexec));
    }
    if (command.status == "scheduled") {
        notes.emplace_back(command.has_receipt ? "the satellite showed that it has it" : "no receipt");
    } else if (command.status == "received") {
        notes.emplace_back("it arrived, but its answer was lost");
    } else if (command.status == "sent") {
        notes.emplace_back("nothing can confirm it");
    }
    if (!command.reason.empty()) {
        notes.push_back(command.reason);
    }
    return notes.empty() ? "" : fmt::format("<small>{}</small>", escaped(join(notes, "; ")));
}

std::string when_sent(const CommandFate& command, Millis began) {
    if (command.attempts == 0) {
        return "";
    }
    const std::string when = command.last_sent < began ? "earlier pass" : orbit::clock_of(command.last_sent);
    return fmt::format("<small>{}{}</small>", when,
                       command.attempts > 1 ? fmt::format(", {}&times;", command.attempts) : "");
}

std::string row(std::string_view style, std::string_view status, std::string_view command, std::string_view sent,
                std::string_view answer) {
    return fmt::format(
        R"(<tr><td><span class="fate {}">{}</span></td><td><code>{}</code></td><td>{}</td><td>{}</td></tr>)"
        "\n",
        style, escaped(status), escaped(command), sent, answer);
}

std::string table(const std::string& rows) {
    return "<table><thead><tr><th>Fate</th><th>Command</th><th>Last "
           "sent</th><th>Answer</th></tr></thead><tbody>\n" +
           rows + "</tbody></table>\n";
}

std::string table_of(const Commands& commands, Millis began) {
    std::string rows;
    for (const CommandFate* each : commands) {
        rows += row(style_of(*each), each->status, each->text, when_sent(*each, began),
                    answer_block(each->answer) + notes_on(*each));
    }
    return commands.empty() ? "" : table(rows);
}

std::string_view state_of(const PlanFate& plan) {
    switch (plan.state) {
        case PlanFate::State::done:
            return "finished";
        case PlanFate::State::failed:
            return "stopped by a failure";
        case PlanFate::State::withdrawn:
            return "taken out of the queue";
        case PlanFate::State::waiting:
            return "did not go, and waits in the queue";
        default:
            return plan.kind == PlanFate::Kind::queued ? "unfinished, and stays in the queue" : "unfinished";
    }
}

std::string plan_block(const PlanFate& plan, Millis began) {
    Commands all;
    Commands exceptions;
    for (const CommandFate& command : plan.commands) {
        all.push_back(&command);
        if (command.is_fault && !command.is_pending && exceptions.size() < longest_open_plan) {
            exceptions.push_back(&command);
        }
    }
    const std::string counts = count_commands({&plan, 1});
    const std::string heading = fmt::format("<h3>{} <small>{}{}{}</small></h3>\n", escaped(plan.name),
                                            state_of(plan), counts.empty() ? "" : "; ", counts);
    if (all.size() <= longest_open_plan) {
        return heading + table_of(all, began);
    }
    return fmt::format("{}{}<details><summary>Show them all</summary>{}</details>\n", heading,
                       table_of(exceptions, began), table_of(all, began));
}

std::string other_answers(const PassRecord& record, const Digest& digest) {
    std::set<std::uint64_t> shown;
    for (const PlanFate& plan : record.plans) {
        for (const CommandFate& command : plan.commands) {
            shown.insert(command.tssent);
        }
    }
    std::string rows;
    std::size_t count = 0;
    for (const Answer& answer : digest.answers) {
        if (shown.insert(answer.tssent).second) {
            ++count;
            rows += row(answer.code == 0 ? "good" : "act",
                        answer.code == 0 ? "ok" : fmt::format("code {}", answer.code),
                        fmt::format("tssent {}", answer.tssent), "", answer_block(answer.text));
        }
    }
    return rows.empty()
               ? ""
               : fmt::format(
                     "<p></p><details{}><summary>{} to commands of other passes or stations</summary>{}</details>",
                     count <= longest_open_plan ? " open" : "", count_of(count, "answer"), table(rows));
}

}  // namespace

std::string commands_section(const PassRecord& record, const Digest& digest) {
    std::string html = record.plans.empty() ? "<p class=\"faint\">There was nothing to send.</p>" : "";
    for (const PlanFate& plan : record.plans) {
        html += plan_block(plan, record.began);
    }
    // A folder of version 1 does not say which tssent was whose.
    const bool knows_stamps = record.prediction.pass.los != 0;
    return html + (knows_stamps ? other_answers(record, digest) : "");
}

}  // namespace groundpipe::pass
