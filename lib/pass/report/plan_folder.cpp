#include "pass/report/plan_folder.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "pass/folder/pass_folder.hpp"

namespace groundpipe::pass {
namespace {

constexpr std::string_view status_words = ", exit status ";

// Removes and returns what follows the first `mark`.
std::string_view cut_at(std::string_view& text, std::string_view mark) {
    const std::size_t at = text.find(mark);
    const std::string_view rest = at == std::string_view::npos ? "" : text.substr(at + mark.size());
    text = text.substr(0, at);
    return rest;
}

// TIME  STATUS  Nx  COMMAND[ at TIME][  (receipt)][  (simulated)][  code N][  -> ANSWER]
std::optional<CommandFate> parse_command_line(std::string_view line) {
    const std::optional<Millis> time = parse_iso_time(take_word(line));
    if (!time) {
        return std::nullopt;
    }
    CommandFate fate{.last_sent = *time};
    line = trim(line);
    fate.status = take_word(line);
    line = trim(line);
    fate.attempts = parse_int<std::uint64_t>(take_until(line, 'x')).value_or(0);
    fate.answer = cut_at(line, "  -> ");
    fate.may_have_failed = fate.status == "failed";
    fate.code = fate.may_have_failed ? parse_int<std::uint64_t>(cut_at(line, "  code ")) : std::nullopt;
    fate.has_receipt =
        contains(line, "  (receipt)") || fate.status == "ok" || fate.status == "received" || fate.may_have_failed;
    fate.is_fault = fate.may_have_failed || fate.status == "unconfirmed";
    line = trim(line);
    cut_at(line, "  (");
    fate.text = line;
    return fate;
}

bool repeats_the_table(std::string_view line) {
    return contains(line, ": not sent: ") || contains(line, ": unconfirmed: ") || contains(line, ": failed: ");
}

void add_tool_line(std::string_view line, Exit code, PassRecord& record) {
    const std::string_view tool = take_until(line, ':');
    line = trim(line);
    const bool is_warning = consume(line, "warning: ");
    if (is_warning && (line.starts_with("outage at ") || contains(line, " is back after "))) {
        record.outages.emplace_back(line);
    } else if (is_warning) {
        record.findings.push_back({Exit::done, std::string(line)});
    } else if (code != Exit::done && tool != "tlm-decode" && !repeats_the_table(line)) {
        record.findings.push_back({code, std::string(line)});
    }
}

bool is_tool_line(std::string_view line) {
    return line.starts_with("tc-") || line.starts_with("tlm-") || line.starts_with("groundpipe-pass:");
}

}  // namespace

void add_summary(std::string_view summary, PassRecord& record) {
    std::string_view name = take_until(summary, '\n');
    const std::size_t status_at = name.rfind(status_words);
    record.is_final = status_at != std::string_view::npos;
    if (!record.is_final) {
        return;
    }
    const auto code = static_cast<Exit>(
        std::min(parse_int<unsigned>(name.substr(status_at + status_words.size())).value_or(4), 4U));
    name = name.substr(0, status_at);
    consume(name, "Pass of ");
    const bool lacks_plan = record.plans.empty();
    if (lacks_plan) {
        record.plans.push_back({.state = code == Exit::done ? PlanFate::State::done : PlanFate::State::unfinished,
                                .name = std::string(name)});
    }
    for (std::string_view line : split(summary, '\n')) {
        if (std::optional<CommandFate> fate = lacks_plan ? parse_command_line(line) : std::nullopt) {
            record.plans[0].commands.push_back(std::move(*fate));
        } else if (line.starts_with("This was a rehearsal")) {
            record.simulated = true;
        } else if (consume(line, "A command failed; to go on past it, delete ")) {
            record.findings.push_back(
                {Exit::refused, "the plan is held", "To go on past the failure, delete " + std::string(line)});
        } else if (is_tool_line(line)) {
            add_tool_line(line, code, record);
        }
    }
    const bool is_explained =
        std::ranges::any_of(record.findings, [](const Finding& each) { return each.code != Exit::done; });
    if (code != Exit::done && !is_explained) {
        record.findings.push_back({code, fmt::format("the pass ended with the status {}", static_cast<int>(code)),
                                   "summary.txt, in its folder, has all that the tools said."});
    }
}

PassRecord read_pass_folder(const std::string& dir) {
    std::optional<PassRecord> record = load_pass_record(dir);
    const bool is_of_auto = record && (record->plans.empty() || record->plans[0].kind != PlanFate::Kind::single);
    if (is_of_auto) {
        return std::move(*record);
    }
    if (!record && !path_exists(dir + "/summary.txt") && !path_exists(dir + "/frames")) {
        const bool is_top = path_exists(dir + "/passes");
        throw UsageError("{} is not the folder of a pass{}", dir,
                         is_top ? "; give one of those in its passes" : "");
    }
    PassRecord whole = std::move(record).value_or(PassRecord{});
    add_summary(read_if_there(dir + "/summary.txt"), whole);
    return whole;
}

}  // namespace groundpipe::pass
