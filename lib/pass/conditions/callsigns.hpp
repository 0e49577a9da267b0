// Whether an AX.25 frame is the satellite's. Others share its frequency, and may have the same packets.
#pragma once

#include "framing/ax25.hpp"
#include "missions/mission.hpp"

namespace groundpipe::pass {

class Callsigns {
public:
    explicit Callsigns(const missions::Mission& mission) : others_(mission.confirm.heard_from) {
        const framing::Options options = mission.uplink.layering.options_of("ax25");
        options.read("to", [&](const std::string& text) { satellite_ = ax25::Address::parse(text).text(); });
        options.read("from", [&](const std::string& text) { station_ = ax25::Address::parse(text).text(); });
    }

    /// The frame's source, if that is neither the satellite nor unknown.
    [[nodiscard]] std::optional<std::string> stranger_in(const framing::Frame& frame) const {
        const framing::Field* destination_field = frame.find("destination");
        if (destination_field == nullptr) {
            return std::nullopt;
        }
        const auto& source = std::get<std::string>(frame.find("source")->value);
        const auto& destination = std::get<std::string>(destination_field->value);
        const auto is_listed = [&](const std::string& call) { return call == source || call == "*"; };
        if (source.empty() || source == satellite_ || std::ranges::any_of(others_, is_listed)) {
            return std::nullopt;
        }
        // Some satellites put their own callsign in the destination's place.
        const bool is_swapped = destination == satellite_ && source == "CQ";
        const bool is_anyone_welcome = satellite_.empty() && others_.empty();
        return is_swapped || is_anyone_welcome ? std::nullopt : std::optional(source);
    }

    [[nodiscard]] bool is_station(const std::string& call) const { return call == station_; }

private:
    std::string satellite_;
    std::string station_;
    std::vector<std::string> others_;
};

}  // namespace groundpipe::pass
