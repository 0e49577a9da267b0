#include "cli/settings.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>

#include "base/error.hpp"
#include "base/file.hpp"
#include "base/text.hpp"
#include "base/toml_file.hpp"
#include "missions/mission.hpp"

namespace groundpipe::cli {
namespace {

constexpr std::int64_t config_version = 1;

constexpr std::array<SettingInfo, 23> known{{
    {Setting::port, "port", "PORT",
     "A serial device, tcp://HOST:PORT, tcp-listen://HOST:PORT or udp://HOST:PORT[?read=PORT]"},
    {Setting::baud, "baud", "N", "Speed of a serial port (115200)"},
    {Setting::mission, "mission", "NAME",
     "cts1 (default), cts1-flight, floripasat, floripasat-flight, a mission file, or a COSMOS project's folder"},
    {Setting::key_file, "key_file", "FILE", "The file that holds the mission's key"},
    {Setting::dict, "dict", "PATH",
     "COSMOS definitions: a file, a target, a folder of targets or a project; repeatable"},
    {Setting::state_dir, "state_dir", "DIR",
     "Where counters and the journal are kept ($XDG_STATE_HOME/groundpipe)"},
    {Setting::callsign, "callsign", "CALL", "The station's callsign, for commands that hold it"},
    {Setting::parity, "parity", "none|even|odd", "Of a serial port (none)"},
    {Setting::stop_bits, "stop_bits", "1|2", "Of a serial port (1)"},
    {Setting::flow_control, "flow_control", "none|rtscts", "Of a serial port (none)"},
    {Setting::interface, "interface", "NAME", "Which of a COSMOS project's interfaces to use"},
    {Setting::var, "var", "NAME=VALUE", "In place of the default of a plugin's VARIABLE; repeatable"},
    {Setting::elements, "elements", "FILE", "Orbital elements: TLE, or OMM as JSON, CSV, XML or KVN"},
    {Setting::satellite, "satellite", "NUMBER|NAME", "Which of the file's satellites (the mission's)"},
    {Setting::station, "station", "LAT,LON,HEIGHT_M", "Degrees, with north and east positive, and metres"},
    {Setting::min_elevation, "min_elevation", "DEG", "Where a pass begins and ends (0)"},
    {Setting::max_age, "max_age", "DURATION|none",
     "Refuse elements that are further than this from the time (30d)"},
    {Setting::downlink_hz, "downlink_hz", "HZ", "The downlink's carrier (the mission's)"},
    {Setting::uplink_hz, "uplink_hz", "HZ", "The uplink's carrier (the mission's)"},
    {Setting::rotator, "rotator", "tcp://HOST:PORT", "Hamlib's rotctld"},
    {Setting::rotator_limits, "rotator_limits", "AZ,AZ,EL,EL", "The mast's range, if narrower than the driver's"},
    {Setting::radio, "radio", "tcp://HOST:PORT", "Hamlib's rigctld"},
    {Setting::plot, "plot", "FIELD[,FIELD...]", "The telemetry that a report plots; repeatable"},
}};

std::string environment(const std::string& name) {
    const char* value = std::getenv(name.c_str());
    return value != nullptr ? value : "";
}

// The XDG specification has a relative path ignored.
std::string xdg_folder(const std::string& variable, std::string_view fallback) {
    std::string base = environment(variable);
    if (!base.starts_with('/')) {
        base = home_folder();
        base += base.empty() ? "" : fallback;
    }
    return base.empty() ? "" : base + "/groundpipe";
}

const SettingInfo& setting_named(std::string_view key, const std::string& origin) {
    const std::string name = plain_key(key);
    std::vector<std::string_view> names;
    for (const SettingInfo& info : known) {
        if (info.key == name) {
            return info;
        }
        names.push_back(info.key);
    }
    throw UsageError("{}: no setting {}{} (the settings are {})", origin, quote(key), did_you_mean(name, names),
                     join(names, ", "));
}

bool is_one_of(Setting setting, std::initializer_list<Setting> settings) {
    return std::ranges::find(settings, setting) != settings.end();
}

std::string text_of(const SettingInfo& info, const toml::node& item, const std::string& file,
                    const std::string& origin) {
    using enum Setting;
    if (const auto* text = item.as_string()) {
        const bool is_mission_file = info.setting == mission && !missions::is_built_in(text->get());
        const bool is_path = is_mission_file || is_one_of(info.setting, {key_file, dict, state_dir, elements});
        return is_path ? anchored(text->get(), file) : text->get();
    }
    const bool is_real = is_one_of(info.setting, {station, min_elevation, downlink_hz, uplink_hz, rotator_limits});
    if (item.is_integer() && (is_real || is_one_of(info.setting, {baud, stop_bits, satellite}))) {
        return std::to_string(item.as_integer()->get());
    }
    if (item.is_floating_point() && is_real) {
        return fmt::format("{}", item.as_floating_point()->get());
    }
    throw UsageError("{}: {} takes text in quotes", origin, info.key);
}

std::vector<std::string> texts_of(const SettingInfo& info, const toml::node& node, const std::string& file,
                                  const std::string& origin) {
    const bool is_list = is_one_of(info.setting, {Setting::dict, Setting::var, Setting::plot});
    const bool has_parts = is_one_of(info.setting, {Setting::station, Setting::rotator_limits});
    if (!node.is_array() || !(is_list || has_parts)) {
        return {text_of(info, node, file, origin)};
    }
    std::vector<std::string> texts;
    for (const toml::node& item : *node.as_array()) {
        texts.push_back(text_of(info, item, file, origin));
    }
    return is_list ? texts : std::vector{join(texts, ",")};
}

std::map<Setting, Settings::Value> read_config() {
    std::map<Setting, Settings::Value> values;
    const std::string folder = xdg_folder("XDG_CONFIG_HOME", "/.config");
    const std::string path = folder + "/config.toml";
    if (folder.empty() || !path_exists(path)) {
        return values;
    }
    for (const auto& [key, node] : read_toml(path)) {
        Settings::Value value{{}, fmt::format("{}:{}", path, node.source().begin.line)};
        if (iequals(key.str(), "version")) {
            if (node.value<std::int64_t>() != config_version) {
                throw UsageError("{}: this release reads version {} of the file", value.origin, config_version);
            }
            continue;
        }
        const SettingInfo& info = setting_named(key.str(), value.origin);
        value.texts = texts_of(info, node, path, value.origin);
        values[info.setting] = std::move(value);
    }
    return values;
}

}  // namespace

const SettingInfo& describe(Setting setting) { return known.at(static_cast<std::size_t>(setting)); }

char separator_of(Setting setting) {
    if (setting == Setting::dict) {
        return ':';
    }
    return setting == Setting::var ? '\n' : '\0';
}

void Settings::set_default(Setting setting, const std::string& origin, const std::string& text) {
    values_.try_emplace(setting, Value{{text}, origin});
}

void Settings::set_from_flag(Setting setting, const std::string& flag, const std::string& text) {
    values_[setting].origin = flag;
    values_[setting].texts.push_back(text);
}

void Settings::complete(const std::vector<Setting>& wanted) {
    for (const Setting setting : wanted) {
        const std::string variable = "GROUNDPIPE_" + uppered(describe(setting).key);
        if (const std::string text = environment(variable); !text.empty()) {
            const char separator = separator_of(setting);
            const auto parts = separator != '\0' ? split(text, separator) : std::vector<std::string_view>{text};
            values_.try_emplace(setting, Value{{parts.begin(), parts.end()}, variable});
        }
    }
    values_.merge(read_config());
}

const Settings::Value* Settings::find(Setting setting) const {
    const auto found = values_.find(setting);
    return found != values_.end() && !found->second.texts.empty() ? &found->second : nullptr;
}

bool Settings::is_from_flag(Setting setting) const {
    const Value* value = find(setting);
    return value != nullptr && value->origin.starts_with("--");
}

std::optional<std::string> Settings::text(Setting setting) const {
    const Value* value = find(setting);
    return value != nullptr ? std::optional(value->texts.back()) : std::nullopt;
}

std::vector<std::string> Settings::list(Setting setting) const {
    const Value* value = find(setting);
    return value != nullptr ? value->texts : std::vector<std::string>{};
}

std::size_t Settings::choice(Setting setting) const {
    const Value* value = find(setting);
    try {
        return value != nullptr ? index_of(value->texts.back(), split(describe(setting).placeholder, '|')) : 0;
    } catch (const InputError& fault) {
        throw UsageError("{}: {}", value->origin, fault.what());
    }
}

int Settings::baud() const {
    const std::string given = text(Setting::baud).value_or("115200");
    const int rate = parse_int<int>(given).value_or(0);
    if (rate <= 0) {
        throw UsageError("{}: {} is not a baud rate", find(Setting::baud)->origin, quote(given));
    }
    return rate;
}

std::string Settings::port() const {
    std::string address = text(Setting::port).value_or("");
    if (address.empty()) {
        throw UsageError(
            "no port; give --port or set GROUNDPIPE_PORT (tc-send --list-ports shows the serial ones)");
    }
    return address;
}

std::string Settings::state_dir() const {
    const auto given = text(Setting::state_dir);
    std::string folder = given ? *given : xdg_folder("XDG_STATE_HOME", "/.local/state");
    if (folder.empty()) {
        throw UsageError("no folder for state; give --state-dir or set GROUNDPIPE_STATE_DIR");
    }
    return folder;
}

}  // namespace groundpipe::cli
