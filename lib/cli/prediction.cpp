#include "cli/prediction.hpp"

#include "missions/mission.hpp"
#include "orbit/timetable.hpp"

namespace groundpipe::cli {

pass::Prediction prediction_of(const Sky& sky, const orbit::Satellite& satellite, const orbit::Pass& pass) {
    constexpr Millis steps = 120;
    pass::Prediction prediction{pass, satellite.label(), orbit::describe_place(sky.station().place())};
    orbit::Orbit orbit(satellite.nearest(pass.aos));
    for (Millis step = 0; step <= steps; ++step) {
        const orbit::Look look =
            sky.station().look_at(orbit.state_at(pass.aos + (pass.los - pass.aos) * step / steps));
        prediction.track.push_back({look.azimuth, look.elevation});
    }
    return prediction;
}

std::vector<pass::PlotChoice> plot_choices(const Settings& settings) {
    std::vector<pass::PlotChoice> choices;
    for (const std::string& list : settings.list(Setting::plot)) {
        missions::at_place({list, settings.find(Setting::plot)->origin}, [&] {
            for (const std::string_view text : split(list, ',')) {
                choices.push_back(pass::parse_plot_choice(text));
            }
            if (choices.size() > pass::max_plots) {
                throw InputError("a report has at most {} plots", pass::max_plots);
            }
        });
    }
    return choices;
}

}  // namespace groundpipe::cli
