#include "pass/send/report.hpp"

#include "base/text.hpp"

namespace groundpipe::pass {

void write_entry(JsonWriter& json, const Entry& entry) {
    const auto unless_zero = [](std::uint64_t time) { return time != 0 ? std::optional(time) : std::nullopt; };
    json.open()
        .field("tssent", unless_zero(entry.tssent))
        .field("command", entry.command)
        .field("attempts", entry.attempts);
    json.field("status", name_of(entry.status)).field("code", entry.code).key("text");
    entry.answered() ? json.value(entry.text) : json.null();
    json.field("tsexec", unless_zero(entry.tsexec)).key("first_sent").time(entry.first_attempt.time);
    json.key("last_sent").time(entry.last_attempt).end_line();
}

std::string describe_entry(const Entry& entry) {
    std::string_view command = entry.command;
    if (consume(command, "CTS1+")) {
        command = command.substr(0, std::min(command.find(')'), command.size() - 1) + 1);
    }
    return printable(
        fmt::format("{}  {:<11}  {}x  {}{}{}{}", format_time(entry.first_attempt.time), name_of(entry.status),
                    entry.attempts, command, entry.tsexec != 0 ? " at " + format_time(entry.tsexec) : "",
                    entry.status == Status::failed ? fmt::format("  code {}", entry.code.value_or(0)) : "",
                    entry.answered() ? fmt::format("  -> {}", trim(entry.text)) : ""));
}

Updater::Updater(Ledger& ledger) : ledger_(ledger) {
    for (const Entry& entry : ledger.entries()) {
        if (const auto [slot, fresh] = by_tssent_.try_emplace(entry.tssent, &entry); !fresh) {
            slot->second = nullptr;
        }
    }
    by_tssent_.erase(0);
}

std::optional<Event> Updater::take(const JsonValue& record, Millis now) {
    const auto found = by_tssent_.find(record["tssent"].count().value_or(0));
    const auto code = record["code"].count();
    if (record["type"].text() != "response" || found == by_tssent_.end() || !code) {
        return std::nullopt;
    }
    if (found->second == nullptr) {
        throw InputError("tssent {} was sent on different commands, so its response closes none of them",
                         found->first);
    }
    const Entry& entry = *found->second;
    Event event{.kind = Event::Kind::status,
                .time = now,
                .run = "update",
                .id = entry.id,
                .status = *code == 0 ? Status::ok : Status::failed,
                .code = static_cast<unsigned>(*code),
                .text = std::string(record["text"].text())};
    if (entry.answered() && (entry.status != event.status || event.text.size() <= entry.text.size())) {
        return std::nullopt;
    }
    ledger_.apply(event);
    return event;
}

}  // namespace groundpipe::pass
