// The settings that tools share. A flag beats the environment, which beats the configuration file.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace groundpipe::cli {

enum class Setting {
    port,
    baud,
    mission,
    key_file,
    dict,
    state_dir,
    callsign,
    parity,
    stop_bits,
    flow_control,
    interface,
    var,
    elements,
    satellite,
    station,
    min_elevation,
    max_age,
    downlink_hz,
    uplink_hz,
    rotator,
    rotator_limits,
    radio,
    plot
};

struct SettingInfo {
    Setting setting;
    std::string_view key;  ///< In the file; as a flag it has hyphens, and in the environment capitals.
    std::string_view placeholder;
    std::string_view help;
};

[[nodiscard]] const SettingInfo& describe(Setting setting);

/// What divides the values of a list in the environment; NUL for a setting that is no list.
[[nodiscard]] char separator_of(Setting setting);

class Settings {
public:
    struct Value {
        std::vector<std::string> texts;
        std::string origin;  ///< The flag, variable or file and line, for messages.
    };

    void set_from_flag(Setting setting, const std::string& flag, const std::string& text);
    /// Only if nothing else has set it.
    void set_default(Setting setting, const std::string& origin, const std::string& text);
    /// Fills in, from the environment and the file, those of `wanted` that no flag set. Throws UsageError.
    void complete(const std::vector<Setting>& wanted);

    [[nodiscard]] const Value* find(Setting setting) const;
    [[nodiscard]] bool is_from_flag(Setting setting) const;
    [[nodiscard]] std::optional<std::string> text(Setting setting) const;
    [[nodiscard]] std::vector<std::string> list(Setting setting) const;

    /// Which of the words of its placeholder a setting has; the first if it is not set. Throws UsageError.
    [[nodiscard]] std::size_t choice(Setting setting) const;
    [[nodiscard]] int baud() const;
    /// Throws UsageError if no port is set.
    [[nodiscard]] std::string port() const;
    [[nodiscard]] std::string state_dir() const;

private:
    std::map<Setting, Value> values_;
};

}  // namespace groundpipe::cli
