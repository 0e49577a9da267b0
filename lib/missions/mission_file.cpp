// Reads a mission file.
#include "base/file.hpp"
#include "framing/ax25.hpp"
#include "missions/expectation.hpp"
#include "missions/table.hpp"

namespace groundpipe::missions {
namespace {

using Keys = std::vector<std::string_view>;

constexpr std::uint64_t version = 1;
constexpr std::uint64_t highest_frequency = 1'000'000'000'000;
constexpr std::uint64_t highest_catalogue_number = 999'999'999;

const Keys top_keys{"version",  "definitions", "target",  "satellite", "uplink",
                    "downlink", "layers",      "confirm", "built_in"};
const Keys confirm_keys{"ok", "failed", "repeatable", "timeout", "probe", "heard_from", "commands"};

bool is_among(std::string_view key, const Keys& keys) {
    return std::ranges::any_of(keys, [&](std::string_view each) { return plain_key(each) == key; });
}

Keys option_names(const framing::Kind& kind) {
    Keys names;
    for (const framing::Option& option : kind.options) {
        // That is an order, and not a setting.
        if (option.name != "clear") {
            names.push_back(option.name);
        }
    }
    return names;
}

// A key that stands under the wrong heading is the commonest slip in TOML.
std::string home_of(const std::string& key) {
    if (is_among(key, {"version", "definitions", "target", "satellite"})) {
        return "at the top of the file, before any [section]";
    }
    if (is_among(key, confirm_keys)) {
        return "under [confirm]";
    }
    if (is_among(key, {"gap", "frequency_hz"})) {
        return "under [uplink]";
    }
    if (is_among(key, {"port", "baud", "key_file", "callsign"})) {
        return "in the station's own configuration, or on the command line";
    }
    for (const framing::Kind& kind : framing::kinds()) {
        if (is_among(key, option_names(kind))) {
            return fmt::format("under [layers.{}]", kind.name);
        }
    }
    return "";
}

framing::Options read_options(const Table& table, const framing::Kind& kind) {
    table.allow_only(option_names(kind), home_of);
    framing::Options options;
    for (const framing::Option& option : kind.options) {
        const toml::node* node = table.find(option.name);
        if (node == nullptr) {
            continue;
        }
        if (option.placeholder.empty()) {
            options.add(option.name, *table.flag(option.name) ? "true" : "false", table.origin(option.name));
            continue;
        }
        if (node->is_array() && option.form != framing::Option::Form::list) {
            table.refuse(option.name, "one value, not a list");
        }
        for (const Given& value : table.texts(option.name, true)) {
            const bool is_path = option.form == framing::Option::Form::path;
            options.add(option.name, is_path ? anchored(value.text, table.path()) : value.text,
                        fmt::format("{}: {}", value.origin, option.name));
        }
    }
    return options;
}

// Makes each layer once, so that a faulty value is found by whichever tool first reads the file.
void try_out(const framing::Layering& layering, const Table& table) {
    framing::Context context{.read_key = [](const std::string&) { return Bytes{0}; }};
    try {
        static_cast<void>(layering.make(context));
    } catch (const UsageError& fault) {
        const bool has_place = std::string_view(fault.what()).starts_with(table.path());
        throw UsageError("{}{}", has_place ? "" : table.origin("layers") + ": ", fault.what());
    }
}

Direction read_direction(const Table& table, const Table& layers, Keys keys) {
    const Keys kind_names = framing::kind_names();
    keys.insert(keys.end(), kind_names.begin(), kind_names.end());
    table.allow_only(keys, home_of);
    Direction direction{.is_known = table.find("layers") != nullptr};
    for (const Given& names : table.texts("layers")) {
        for (const std::string_view name : split(names.text, ',')) {
            at_place(names, [&] { direction.layering.add(trim(name)); });
        }
    }
    for (const framing::Kind& kind : framing::kinds()) {
        if (table.find(kind.name) != nullptr || layers.find(kind.name) != nullptr) {
            framing::Options& options = direction.layering.options[kind.name];
            options = read_options(table.table(kind.name), kind);
            options.fall_back_on(read_options(layers.table(kind.name), kind));
        }
    }
    direction.frequency_hz = table.number("frequency_hz", highest_frequency);
    return direction;
}

// A rule without `ok` has the conditions of `usual`.
ConfirmRule read_rule(const Table& table, const ConfirmRule& usual) {
    ConfirmRule rule{table.text("ok"), table.text("failed"), table.flag("repeatable").value_or(false)};
    for (const std::optional<Given>& condition : {rule.ok, rule.failed}) {
        if (condition) {
            at_place(*condition, [&] { return parse_condition(condition->text); });
        }
    }
    if (!rule.ok) {
        rule.ok = usual.ok;
        rule.failed = rule.failed ? rule.failed : usual.failed;
    }
    return rule;
}

Confirm read_confirm(const Table& table) {
    table.allow_only(confirm_keys, home_of);
    Confirm confirm{
        .usual = read_rule(table, {}), .timeout = table.duration("timeout"), .probe = table.text("probe")};
    for (const Given& call : table.texts("heard_from")) {
        const bool is_any = iequals(call.text, "any");
        confirm.heard_from.push_back(
            is_any ? "*" : at_place(call, [&] { return ax25::Address::parse(call.text).text(); }));
    }
    const Table commands = table.table("commands");
    for (const std::string& name : commands.keys()) {
        const Table rule = commands.table(name);
        rule.allow_only({"ok", "failed", "repeatable"}, home_of);
        confirm.commands.emplace_back(Given{name, commands.origin(name)}, read_rule(rule, confirm.usual));
    }
    return confirm;
}

std::vector<std::string> read_built_in_files(const Table& table, std::string_view key) {
    const Keys known = built_in_definitions();
    std::vector<std::string> names;
    for (const Given& name : table.texts(key)) {
        names.emplace_back(known[at_place(name, [&] { return index_of(name.text, known); })]);
    }
    return names;
}

void read_built_in(const Table& table, Mission& mission) {
    table.allow_only({"code", "commands", "telemetry"});
    if (const auto code = table.text("code")) {
        const std::size_t index = at_place(*code, [&] { return index_of(code->text, {"cts1", "cts1-flight"}); });
        mission.code = static_cast<groundpipe::Mission>(index);
    }
    mission.built_in_commands = read_built_in_files(table, "commands");
    mission.built_in_telemetry = read_built_in_files(table, "telemetry");
}

Mission read(const toml::table& root, const std::string& path) {
    const Table top(&root, path, "");
    if (top.number("version", UINT32_MAX).value_or(version) != version) {
        throw UsageError("{}: this release reads version {} of mission files", top.origin("version"), version);
    }
    top.allow_only(top_keys, home_of);
    Mission mission{
        .name = path, .target = top.text("target"), .satellite = top.number("satellite", highest_catalogue_number)};
    read_built_in(top.table("built_in"), mission);
    for (const Given& given : top.texts("definitions")) {
        mission.definitions.push_back(anchored(given.text, path));
        if (!path_exists(mission.definitions.back())) {
            throw UsageError("{}: there is no {}; a path starts at this file's folder", given.origin,
                             quote(mission.definitions.back()));
        }
    }

    const Table layers = top.table("layers");
    layers.allow_only(framing::kind_names(), home_of);
    const Table uplink = top.table("uplink");
    mission.uplink = read_direction(uplink, layers, {"layers", "gap", "frequency_hz", "any_framing"});
    mission.uplink.is_known = mission.uplink.is_known && !uplink.flag("any_framing").value_or(false);
    mission.gap = uplink.duration("gap");
    const Table downlink = top.table("downlink");
    mission.downlink = read_direction(downlink, layers, {"layers", "frequency_hz", "ngham_header"});
    mission.ngham_header = downlink.flag("ngham_header").value_or(false);
    if (mission.uplink.is_known) {
        try_out(mission.uplink.layering, uplink);
    }
    if (mission.downlink.is_known) {
        try_out(mission.downlink.layering, downlink);
    }
    mission.confirm = read_confirm(top.table("confirm"));
    return mission;
}

}  // namespace

Mission parse_mission(std::string_view text, const std::string& path) { return read(parse_toml(text, path), path); }

Mission read_mission(const std::string& path) {
    const toml::table root = read_toml(path);
    if (root.empty()) {
        throw UsageError("{}: the mission file is empty; see groundpipe-mission(5)", path);
    }
    return read(root, path);
}

}  // namespace groundpipe::missions
