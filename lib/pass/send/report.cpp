#include "pass/send/report.hpp"

#include "base/text.hpp"

namespace groundpipe::pass {

void write_entry(JsonWriter& json, const Entry& entry) {
    const auto unless_zero = [](std::uint64_t time) { return time != 0 ? std::optional(time) : std::nullopt; };
    json.open()
        .field("tssent", unless_zero(entry.tssent))
        .field("command", entry.command)
        .field("attempts", entry.attempts);
    json.field("status", name_of(entry.status)).field("code", entry.code);
    json.field("text", entry.answered() ? std::optional<std::string_view>(entry.text) : std::nullopt);
    json.field("tsexec", unless_zero(entry.tsexec)).key("first_sent").time(entry.first_attempt.time);
    json.key("last_sent").time(entry.last_attempt);
    if (entry.was_scheduled()) {
        json.field("receipt", entry.arrived());
    }
    if (entry.first_run != nullptr && !entry.first_run->mission.empty()) {
        json.field("mission", entry.first_run->mission);
    }
    if (entry.first_run != nullptr && !entry.first_run->plan.empty()) {
        json.field("plan", entry.first_run->plan);
    }
    if (entry.simulated) {
        json.field("simulated", true);
    }
    json.end_line();
}

std::string short_command(std::string_view label) {
    if (consume(label, "CTS1+")) {
        label = label.substr(0, std::min(label.find(')'), label.size() - 1) + 1);
    }
    return std::string(label);
}

std::string describe_entry(const Entry& entry) {
    std::string text = fmt::format("{}  {:<11}  {}x  {}", format_time(entry.first_attempt.time),
                                   name_of(entry.status), entry.attempts, short_command(entry.command));
    if (entry.tsexec != 0) {
        text += " at " + format_time(entry.tsexec);
    }
    if (entry.status == Status::scheduled) {
        text += entry.receipt ? "  (receipt)" : "  (no receipt)";
    }
    if (entry.simulated) {
        text += "  (simulated)";
    }
    if (entry.status == Status::failed) {
        text += fmt::format("  code {}", entry.code.value_or(0));
    }
    if (entry.answered()) {
        text += fmt::format("  -> {}", trim(entry.text));
    }
    return printable(text);
}

}  // namespace groundpipe::pass
