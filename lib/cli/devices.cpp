#include "cli/devices.hpp"

#include "base/real.hpp"
#include "cli/mission.hpp"
#include "cli/sky.hpp"
#include "link/hamlib.hpp"

namespace groundpipe::cli {
namespace {

bool is_off(const std::string& text) { return text.empty() || iequals(text, "none"); }

std::string address_in(const Settings& settings, Setting setting) {
    if (is_off(settings.text(setting).value_or(""))) {
        return "";
    }
    parse_setting(settings, setting, link::check_hamlib_address);
    return *settings.text(setting);
}

std::optional<std::uint64_t> parse_carrier(const std::string& text) {
    if (is_off(text)) {
        return std::nullopt;
    }
    const std::optional<double> hertz = parse_real(trim(text));
    if (!hertz || *hertz < 1e6 || *hertz > 3e11) {
        throw InputError("{} is not a frequency in hertz from 1 MHz to 300 GHz; 436.15 MHz is 436150000",
                         quote(text));
    }
    return std::llround(*hertz);
}

}  // namespace

Devices::Devices(const Settings& settings)
    : rotator(address_in(settings, Setting::rotator)), radio(address_in(settings, Setting::radio)) {
    if (settings.find(Setting::rotator_limits) != nullptr) {
        mast = parse_setting(settings, Setting::rotator_limits, orbit::parse_rotator_limits);
    }
    if (settings.find(Setting::mission) != nullptr) {
        const missions::Mission mission = load_mission_without_link(settings);
        downlink_hz = mission.downlink.frequency_hz;
        uplink_hz = mission.uplink.frequency_hz;
    }
    if (settings.find(Setting::downlink_hz) != nullptr) {
        downlink_hz = parse_setting(settings, Setting::downlink_hz, parse_carrier);
    }
    if (settings.find(Setting::uplink_hz) != nullptr) {
        uplink_hz = parse_setting(settings, Setting::uplink_hz, parse_carrier);
    }
}

void Devices::require_carrier() const {
    if (!radio.empty() && !downlink_hz && !uplink_hz) {
        throw UsageError("a radio needs --downlink-hz or --uplink-hz, or frequency_hz in the mission file");
    }
}

}  // namespace groundpipe::cli
