// The settings of the rotator and the radio.
#pragma once

#include "cli/settings.hpp"
#include "orbit/steering.hpp"

namespace groundpipe::cli {

inline const std::vector<Setting> device_settings{Setting::rotator, Setting::rotator_limits, Setting::radio,
                                                  Setting::downlink_hz, Setting::uplink_hz};

struct Devices {
    /// Throws UsageError.
    explicit Devices(const Settings& settings);

    [[nodiscard]] bool any() const { return !rotator.empty() || !radio.empty(); }
    /// Throws UsageError if there is a radio, and nothing to tune it to.
    void require_carrier() const;

    /// Empty if there is none.
    std::string rotator;
    std::string radio;
    std::optional<orbit::RotatorLimits> mast;
    std::optional<std::uint64_t> downlink_hz;
    std::optional<std::uint64_t> uplink_hz;
};

}  // namespace groundpipe::cli
