#include "pass/report/pass_record.hpp"

#include <fcntl.h>

#include <algorithm>

#include "base/file.hpp"
#include "base/json_reader.hpp"
#include "base/json_writer.hpp"
#include "base/real.hpp"

namespace groundpipe::pass {
namespace {

constexpr std::uint64_t version = 1;
constexpr std::size_t max_size = 1U << 30U;

// In the order of the enumerators.
const std::vector<std::string_view> kind_names{"single", "every-pass", "queued", "gaps"};
const std::vector<std::string_view> state_names{"sending", "done", "unfinished", "failed", "waiting", "withdrawn"};

void write_command(JsonWriter& json, const CommandFate& command) {
    json.open().field("id", command.id).field("command", command.text).field("status", command.status);
    json.field("attempts", command.attempts).field("code", command.code).field("text", command.answer);
    json.field("tssent", command.tssent).field("tsexec", command.tsexec).field("last_sent", command.last_sent);
    json.field("receipt", command.has_receipt).field("fault", command.is_fault).field("reason", command.reason);
    json.field("pending", command.is_pending).field("may_have_failed", command.may_have_failed);
    json.field("released", command.is_released).field("guard", command.is_guard).close();
}

void write_plan(JsonWriter& json, const PlanFate& plan) {
    json.open().field("name", plan.name).field("id", plan.id).field("started", plan.started);
    json.field("kind", kind_names[static_cast<std::size_t>(plan.kind)]);
    json.field("state", state_names[static_cast<std::size_t>(plan.state)]);
    json.key("warnings").array(plan.warnings).key("commands").open_array();
    for (const CommandFate& command : plan.commands) {
        write_command(json, command);
    }
    json.close_array().close();
}

void write_prediction(JsonWriter& json, const Prediction& prediction) {
    const orbit::Pass& pass = prediction.pass;
    json.field("satellite", prediction.satellite).field("station", prediction.station);
    json.field("aos", pass.aos).field("tca", pass.tca).field("los", pass.los);
    json.field("max_elevation", rounded(pass.max_elevation, 100)).key("track").open_array();
    for (const orbit::Pointing& each : prediction.track) {
        json.open_array().value(rounded(each.azimuth, 100)).value(rounded(each.elevation, 100)).close_array();
    }
    json.close_array();
}

std::string text_in(const JsonValue& value) { return std::string(value.text()); }
Millis time_in(const JsonValue& value) { return clamp_time(value.count().value_or(0)); }
double angle_in(const JsonValue& value) { return std::clamp(value.get<double>().value_or(0), -90.0, 360.0); }

template <typename Read>
auto list_in(const JsonValue& array, Read read) {
    std::vector<decltype(read(array))> items;
    items.reserve(array.children.size());
    for (const JsonValue& each : array.children) {
        items.push_back(read(each));
    }
    return items;
}

const JsonValue& part_of(const JsonValue& pair, std::size_t index) {
    if (pair.children.size() != 2) {
        throw InputError("a pair has {}", count_of(pair.children.size(), "part"));
    }
    return pair.children[index];
}

CommandFate read_command(const JsonValue& json) {
    return {.id = text_in(json["id"]),
            .text = text_in(json["command"]),
            .status = text_in(json["status"]),
            .attempts = json["attempts"].count().value_or(0),
            .code = json["code"].count(),
            .answer = text_in(json["text"]),
            .tssent = json["tssent"].count().value_or(0),
            .tsexec = json["tsexec"].count().value_or(0),
            .last_sent = time_in(json["last_sent"]),
            .is_guard = json["guard"].is_true(),
            .has_receipt = json["receipt"].is_true(),
            .is_fault = json["fault"].is_true(),
            .reason = text_in(json["reason"]),
            .is_pending = json["pending"].is_true(),
            .may_have_failed = json["may_have_failed"].is_true(),
            .is_released = json["released"].is_true()};
}

PlanFate read_plan(const JsonValue& json) {
    return {.kind = static_cast<PlanFate::Kind>(index_of(json["kind"].text(), kind_names)),
            .state = static_cast<PlanFate::State>(index_of(json["state"].text(), state_names)),
            .name = text_in(json["name"]),
            .id = text_in(json["id"]),
            .started = time_in(json["started"]),
            .commands = list_in(json["commands"], read_command),
            .warnings = list_in(json["warnings"], text_in)};
}

Finding read_finding(const JsonValue& json) {
    const auto code = std::min<std::uint64_t>(json["status"].count().value_or(0), 4);
    return {static_cast<Exit>(code), text_in(json["text"]), text_in(json["advice"]), json["news"].is_true()};
}

Prediction read_prediction(const JsonValue& json) {
    const auto read_pointing = [](const JsonValue& pair) {
        return orbit::Pointing{angle_in(part_of(pair, 0)), angle_in(part_of(pair, 1))};
    };
    return {
        .pass = {time_in(json["aos"]), time_in(json["tca"]), time_in(json["los"]), angle_in(json["max_elevation"])},
        .satellite = text_in(json["satellite"]),
        .station = text_in(json["station"]),
        .track = list_in(json["track"], read_pointing)};
}

PassRecord read_record(const JsonValue& json) {
    const auto read_span = [](const JsonValue& pair) {
        return TimeSpan{time_in(part_of(pair, 0)), time_in(part_of(pair, 1))};
    };
    return {.prediction = read_prediction(json),
            .mission = text_in(json["mission"]),
            .simulated = json["simulated"].is_true(),
            .is_final = json["final"].is_true(),
            .began = time_in(json["began"]),
            .ended = time_in(json["ended"]),
            .booted_before = time_in(json["booted_before"]),
            .held_before = text_in(json["held_before"]),
            .plans = list_in(json["plans"], read_plan),
            .findings = list_in(json["findings"], read_finding),
            .outages = list_in(json["outages"], text_in),
            .reboots = list_in(json["reboots"], text_in),
            .heard = list_in(json["heard"], read_span)};
}

}  // namespace

void PassRecord::add(Finding finding) {
    if (std::ranges::find(findings, finding.text, &Finding::text) == findings.end()) {
        findings.push_back(std::move(finding));
    }
}

PlanFate* PassRecord::find_plan(std::string_view id) {
    const auto found = std::ranges::find(plans, id, &PlanFate::id);
    return found != plans.end() ? &*found : nullptr;
}

void save_pass_record(const PassRecord& record, const std::string& dir) {
    Buffer text;
    JsonWriter json(text);
    json.open().field("v", version).field("mission", record.mission).field("simulated", record.simulated);
    json.field("final", record.is_final).field("began", record.began).field("booted_before", record.booted_before);
    json.field("ended", record.ended).field("held_before", record.held_before);
    write_prediction(json, record.prediction);
    json.key("outages").array(record.outages).key("reboots").array(record.reboots).key("heard").open_array();
    for (const TimeSpan& span : record.heard) {
        json.open_array().value(span.from).value(span.to).close_array();
    }
    json.close_array().key("findings").open_array();
    for (const Finding& finding : record.findings) {
        json.open().field("status", static_cast<int>(finding.code)).field("text", finding.text);
        json.field("advice", finding.advice).field("news", finding.is_news).close();
    }
    json.close_array().key("plans").open_array();
    for (const PlanFate& plan : record.plans) {
        write_plan(json, plan);
    }
    json.close_array().end_line();
    replace_file(fmt::format("{}/{}", dir, pass_record_name), text.view(), 0600);
}

PassRecord parse_pass_record(std::string_view text, const std::string& name) {
    JsonParser parser;
    const JsonValue* json = parser.parse_object(text);
    const std::uint64_t its_version = json != nullptr ? (*json)["v"].count().value_or(0) : 0;
    if (its_version != version) {
        throw UsageError("{} is {}", name, its_version > version ? "from a later release" : "damaged");
    }
    try {
        return read_record(*json);
    } catch (const InputError& fault) {
        throw UsageError("{} is damaged: {}", name, fault.what());
    }
}

std::optional<PassRecord> load_pass_record(const std::string& dir) {
    const std::string path = fmt::format("{}/{}", dir, pass_record_name);
    if (!path_exists(path)) {
        return std::nullopt;
    }
    return parse_pass_record(File::open(path, O_RDONLY).read_all(max_size), path);
}

}  // namespace groundpipe::pass
