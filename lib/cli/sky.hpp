// From the settings to a station, and the satellites that it is asked about.
#pragma once

#include "base/error.hpp"
#include "cli/settings.hpp"
#include "missions/mission.hpp"
#include "orbit/earth.hpp"
#include "orbit/satellite.hpp"

namespace groundpipe::cli {

inline const std::vector<Setting> sky_settings{Setting::elements, Setting::satellite, Setting::station,
                                               Setting::min_elevation, Setting::max_age};

/// The longest window that may be asked for.
inline constexpr Millis longest_window = 366 * orbit::one_day;

/// Reads a setting that has been given. An Error from `parse` becomes a UsageError that names its origin.
template <typename Parse>
auto parse_setting(const Settings& settings, Setting setting, Parse parse) {
    const Settings::Value& value = *settings.find(setting);
    const std::string& text = value.texts.back();
    return missions::at_place({text, value.origin}, [&] { return parse(text); });
}

struct Selection {
    std::vector<orbit::Satellite> satellites;
    /// Sets that could not be read, and that are, or may be, of those satellites.
    std::vector<std::string> losses;
    std::vector<std::string> warnings;

    /// Throws UsageError if there are several.
    [[nodiscard]] const orbit::Satellite& only() const;
};

class Sky {
public:
    /// Throws UsageError.
    explicit Sky(const Settings& settings);

    [[nodiscard]] const orbit::Station& station() const { return station_; }
    /// In degrees.
    [[nodiscard]] double mask() const { return mask_; }
    [[nodiscard]] const std::string& file() const { return file_; }

    /// Throws Error.
    [[nodiscard]] std::string read_file() const;
    /// The chosen satellite, or else all. Throws Error if that is none.
    [[nodiscard]] Selection select(std::string content, const std::string& name) const;
    /// The same from the file, with its warnings and losses reported.
    [[nodiscard]] Selection load() const;

    /// A warning if the elements are old for some time of that span, or "". Throws InputError past --max-age.
    [[nodiscard]] std::string check_age(const orbit::Satellite& satellite, Millis from, Millis to) const;

private:
    orbit::Station station_;
    std::string file_;
    std::optional<Settings::Value> wanted_;
    double mask_ = 0;
    std::optional<Millis> max_age_ = 30 * orbit::one_day;
};

/// Throws UsageError unless `to` follows `from` within the limit.
void check_window(Millis from, Millis to);

}  // namespace groundpipe::cli
