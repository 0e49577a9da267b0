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

constexpr std::array<SettingInfo, 12> known{{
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
        const bool is_path = info.setting == Setting::key_file || info.setting == Setting::dict ||
                             info.setting == Setting::state_dir;
        const auto add = [&](const toml::node& item) {
            if (const auto* text = item.as_string()) {
                const bool is_mission_file =
                    info.setting == Setting::mission && !missions::is_built_in(text->get());
                value.texts.push_back(is_path || is_mission_file ? anchored(text->get(), path) : text->get());
            } else if (item.is_integer() && (info.setting == Setting::baud || info.setting == Setting::stop_bits)) {
                value.texts.push_back(std::to_string(item.as_integer()->get()));
            } else {
                throw UsageError("{}: {} takes text in quotes", value.origin, info.key);
            }
        };
        if (const auto* items = node.as_array();
            items != nullptr && (info.setting == Setting::dict || info.setting == Setting::var)) {
            std::for_each(items->begin(), items->end(), add);
        } else {
            add(node);
        }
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
