#include "cli/run/predict.hpp"

#include <algorithm>
#include <deque>

#include "base/real.hpp"
#include "cli/log.hpp"
#include "cli/sky.hpp"
#include "orbit/passes.hpp"
#include "orbit/timetable.hpp"

namespace groundpipe::cli {
namespace {

using orbit::one_day;

struct Sighting {
    orbit::Pass pass;
    const orbit::Satellite* satellite = nullptr;
};

// Gives the passes of all satellites a day at a time, so that a long window needs no more memory than a short one.
class Forecast {
public:
    Forecast(const Sky& sky, const std::vector<orbit::Satellite>& satellites, Millis from)
        : sky_(sky), from_(from), is_alone_(satellites.size() == 1) {
        for (const orbit::Satellite& satellite : satellites) {
            members_.push_back({satellite, {satellite, sky.station(), sky.mask(), from}});
        }
    }

    /// The last day does not count, so that the usual window is judged by its beginning.
    void check_ages(Millis to) {
        for_each_member([&](Member& member) {
            const std::string objection = orbit::objection_to(member.satellite.nearest(from_));
            if (!objection.empty()) {
                throw InputError("{}: {}", member.satellite.label(), objection);
            }
            const std::string warning = sky_.check_age(member.satellite, from_, std::max(from_, to - one_day));
            if (!warning.empty() && !std::exchange(member.is_stale, true)) {
                warn(warning);
            }
        });
    }

    /// Those that have not been given yet and begin by that time, in order.
    std::vector<Sighting> until(Millis time) {
        std::vector<Sighting> found;
        for_each_member([&](Member& member) {
            while (const std::optional<orbit::Pass> pass = member.passes.next(time)) {
                found.push_back({*pass, &member.satellite});
            }
        });
        std::ranges::sort(found, {}, [](const Sighting& each) { return std::pair(each.pass.aos, each.satellite); });
        return found;
    }

    [[nodiscard]] bool is_exhausted() const { return lost_ == members_.size(); }
    /// Why the only satellite has no more.
    [[nodiscard]] const std::string& fault() const { return fault_; }

private:
    struct Member {
        const orbit::Satellite& satellite;
        orbit::Passes passes;
        bool is_stale = false;
        bool is_lost = false;
    };

    template <typename Step>
    void for_each_member(const Step& step) {
        for (Member& member : members_) {
            try {
                if (!member.is_lost) {
                    step(member);
                }
            } catch (const InputError& fault) {
                lose(member, fault.what());
            }
        }
    }

    void lose(Member& member, const std::string& cause) {
        member.is_lost = true;
        ++lost_;
        if (is_alone_) {
            fault_ = cause;
        } else {
            warn("skipping " + cause);
        }
    }

    const Sky& sky_;
    Millis from_;
    bool is_alone_;
    std::deque<Member> members_;
    std::size_t lost_ = 0;
    std::string fault_ = "none of the satellites can be predicted that far";
};

class Printer {
public:
    Printer(RowFormat format, const Sky& sky, const std::vector<orbit::Satellite>& satellites)
        : is_text_(format == RowFormat::text),
          names_satellites_(satellites.size() > 1),
          rows_(output_, format,
                {"satellite", "name", "aos", "tca", "los", "max_elevation", "aos_azimuth", "los_azimuth"}) {
        if (is_text_) {
            const std::string subject =
                names_satellites_ ? count_of(satellites.size(), "satellite") : satellites[0].label();
            output_.line(fmt::format("Passes of {} above {} degrees", printable(subject), sky.mask()));
            output_.line(fmt::format("from {}\n", orbit::describe_place(sky.station().place())));
            output_.line(orbit::Timetable::heading(names_satellites_));
        }
    }

    void print(const orbit::Pass& pass, const orbit::Satellite& satellite) {
        if (is_text_) {
            output_.line(table_.row(pass, names_satellites_ ? satellite.label() : ""));
            output_.flush_if_full();
            return;
        }
        const std::string& name = satellite.name();
        JsonWriter& json = rows_.begin().field("satellite", satellite.number());
        json.field("name", name.empty() ? std::nullopt : std::optional<std::string_view>(name));
        json.key("aos").time(pass.aos).key("tca").time(pass.tca).key("los").time(pass.los);
        json.field("max_elevation", rounded(pass.max_elevation, 1000));
        json.field("aos_azimuth", shown_azimuth(pass.aos_azimuth));
        json.field("los_azimuth", shown_azimuth(pass.los_azimuth));
        rows_.end();
    }

    void finish(std::size_t count) {
        if (is_text_ && count == 0) {
            output_.line("None.");
        }
        output_.flush();
    }

private:
    bool is_text_;
    bool names_satellites_;
    Output output_;
    Rows rows_;
    orbit::Timetable table_;
};

}  // namespace

double shown_azimuth(double azimuth) {
    const double shown = rounded(azimuth, 1000);
    return shown < 360 ? shown : 0;
}

Exit run_predict(const PredictArguments& arguments, const Settings& settings) {
    const Millis from = clamp_time(arguments.from.value_or(wall_clock()));
    const bool is_open_ended = arguments.count && !arguments.to;
    const Millis to = clamp_time(arguments.to.value_or(from + (is_open_ended ? 30 : 1) * one_day));
    check_window(from, to);
    const Sky sky(settings);
    const Selection selection = sky.load();
    Forecast forecast(sky, selection.satellites, from);
    forecast.check_ages(is_open_ended ? from : to);

    Printer printer(arguments.format, sky, selection.satellites);
    const std::size_t wanted = arguments.count.value_or(SIZE_MAX);
    std::size_t count = 0;
    Millis reached = from;
    do {
        reached = std::min(reached + one_day, to);
        if (is_open_ended) {
            forecast.check_ages(reached);
        }
        for (const Sighting& sighting : forecast.until(reached)) {
            if (count < wanted) {
                ++count;
                printer.print(sighting.pass, *sighting.satellite);
            }
        }
    } while (reached < to && count < wanted && !forecast.is_exhausted());

    const bool is_cut_short = forecast.is_exhausted() && count < wanted;
    if (!is_cut_short || count > 0) {
        printer.finish(count);
    }
    if (is_cut_short) {
        throw InputError("{}", forecast.fault());
    }
    if (is_open_ended && count < wanted) {
        warn(fmt::format("{} of the {} come within 30 days; --to looks further", count, wanted));
    }
    return selection.losses.empty() ? Exit::done : Exit::refused;
}

}  // namespace groundpipe::cli
