#include <fmt/core.h>

#include "base/text.hpp"
#include "pass/records/views.hpp"

namespace groundpipe::pass {
namespace {

enum Colour : int { plain = 0, dim = 2, red = 31, green = 32, yellow = 33, cyan = 36 };

// The beacon fields worth a glance during a pass.
const std::vector<std::string> headline_fields{"uptime_ms",           "eps_battery_voltage_mV",
                                               "eps_battery_percent", "eps_mode_enum",
                                               "obc_temperature_cC",  "pending_queued_tcmd_count",
                                               "position_status",     "position_x_m",
                                               "position_y_m",        "position_z_m"};

std::string pair_of(const JsonValue& record, const JsonValue& value) {
    const std::string_view limit = record["limits"][value.key].text();
    return fmt::format("{}={}{}", value.key, value.is_null() ? "null" : plain_text(value),
                       limit.empty() || limit == "GREEN" ? "" : fmt::format("({})", limit));
}

std::string list_values(const JsonValue& record, const std::vector<std::string>& names) {
    std::vector<std::string> pairs;
    for (const std::string& name : names) {
        if (const JsonValue* value = find_value(record, name)) {
            pairs.push_back(pair_of(record, *value));
        }
    }
    return join(pairs, " ");
}

std::string list_fields(const JsonValue& record) {
    std::vector<std::string> pairs;
    for (const JsonValue& value : record["fields"].children) {
        pairs.push_back(pair_of(record, value));
    }
    return join(pairs, " ");
}

std::string describe(const JsonValue& record) {
    const auto get = [&](std::string_view key) { return plain_text(record[key]); };
    const std::string_view type = record["type"].text();
    if (type == "response") {
        return fmt::format("{} {}{}: {}", record["command"].is_null() ? "tssent " + get("tssent") : get("command"),
                           record["code"].is_null() ? "code unknown" : "code " + get("code"),
                           !record["part"].is_null()      ? fmt::format(" part {}/{}", get("part"), get("parts"))
                           : record["complete"].is_true() ? ""
                                                          : " missing parts " + get("missing"),
                           trim(record["text"].text()));
    }
    if (type == "log") {
        return record["message"].is_null()
                   ? get("text")
                   : fmt::format("{} {}: {}", get("severity"), get("system"), get("message"));
    }
    if (type == "file_chunk") {
        return fmt::format("{} bytes at offset {}", get("length"), get("offset"));
    }
    if (type == "error") {
        return fmt::format("{}:{}: {}", get("file"), record["line"].is_null() ? "byte " + get("byte") : get("line"),
                           get("error"));
    }
    if (record["fields"].is_null()) {
        return record["packet"].is_null() ? get("hex")
                                          : fmt::format("{} {} {}", get("target"), get("packet"), get("hex"));
    }
    if (!record["packet"].is_null()) {
        const std::string extra =
            record["extra"].is_null() ? "" : "  (and past the definition: " + get("extra") + ")";
        return fmt::format("{} {} {}{}", get("target"), get("packet"), list_fields(record), extra);
    }
    const std::string headline = list_values(record, headline_fields);
    return (record["stored"].is_true() ? "(stored) " : "") + (headline.empty() ? list_fields(record) : headline);
}

Colour colour_of(const JsonValue& record) {
    const std::string_view type = record["type"].text();
    const std::string_view severity = record["severity"].text();
    const std::string limits = plain_text(record["limits"]);
    if (type == "error" || severity == "ERR" || severity == "CRIT" || record["code"].count() > 0U ||
        contains(limits, ":\"RED")) {
        return red;
    }
    if (severity == "WARN" || (type == "response" && !record["complete"].is_true()) ||
        contains(limits, ":\"YELLOW")) {
        return yellow;
    }
    return type == "response"                     ? green
           : !record["fields"].is_null()          ? cyan
           : type == "log" && severity != "DEBUG" ? plain
                                                  : dim;
}

class TextView final : public View {
public:
    TextView(std::vector<std::string> chosen, bool colour) : chosen_(std::move(chosen)), colour_(colour) {}

    void write(const JsonValue& record, Buffer& out) override {
        const std::string_view time = record[record["received"].is_null() ? "time" : "received"].text();
        const JsonValue& ax25 = record["ax25"];
        const std::string route =
            ax25.is_null() ? "" : fmt::format("{}>{}  ", ax25["source"].text(), ax25["destination"].text());
        const std::string line =
            printable(fmt::format("{:<24}  {:<10}  {}{}", time.empty() ? "-" : time, record["type"].text(), route,
                                  chosen_.empty() ? describe(record) : list_values(record, chosen_)));
        const Colour colour = colour_ ? colour_of(record) : plain;
        out.append(colour == plain ? line : fmt::format("\x1b[{}m{}\x1b[0m", static_cast<int>(colour), line));
        out.push_back('\n');
    }

private:
    std::vector<std::string> chosen_;
    bool colour_;
};

}  // namespace

std::unique_ptr<View> make_text_view(std::vector<std::string> chosen, bool colour) {
    return std::make_unique<TextView>(std::move(chosen), colour);
}

}  // namespace groundpipe::pass
