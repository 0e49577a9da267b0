#include "cli/run/track.hpp"

#include <unistd.h>

#include <algorithm>

#include "base/real.hpp"
#include "cli/log.hpp"
#include "cli/run/predict.hpp"
#include "cli/sky.hpp"
#include "cli/tracker.hpp"
#include "orbit/passes.hpp"
#include "orbit/timetable.hpp"

namespace groundpipe::cli {
namespace {

constexpr Millis shortest_live_step = 50;
constexpr Millis longest_live_step = 60'000;

class Printer {
public:
    Printer(RowFormat format, const Devices& devices)
        : is_text_(format == RowFormat::text), devices_(devices), rows_(output_, format, columns()) {
        if (is_text_) {
            output_.line(fmt::format(
                "Time (UTC)                Azimuth   Elev.  Range km    km/s  Latitude Longitude Height km{}{}",
                devices.downlink_hz ? "  Downlink Hz" : "", devices.uplink_hz ? "    Uplink Hz" : ""));
        }
    }

    void print(const orbit::Fix& fix) {
        if (is_text_) {
            print_text(fix);
            return;
        }
        const auto& [time, look, below] = fix;
        JsonWriter& json = rows_.begin().key("time").time(time);
        json.field("azimuth", shown_azimuth(look.azimuth)).field("elevation", rounded(look.elevation, 1e3));
        json.field("range_km", rounded(look.range_km, 1e5));
        json.field("range_rate_km_s", rounded(look.range_rate_km_s, 1e7));
        json.field("latitude", rounded(below.latitude, 1e7)).field("longitude", rounded(below.longitude, 1e7));
        json.field("height_km", rounded(below.height_km, 1e5));
        if (devices_.downlink_hz) {
            json.field("downlink_hz", look.downlink_hz(*devices_.downlink_hz));
        }
        if (devices_.uplink_hz) {
            json.field("uplink_hz", look.uplink_hz(*devices_.uplink_hz));
        }
        rows_.end();
    }

    void flush() { output_.flush(); }

private:
    [[nodiscard]] std::vector<std::string> columns() const {
        std::vector<std::string> names{"time",     "azimuth",   "elevation", "range_km", "range_rate_km_s",
                                       "latitude", "longitude", "height_km"};
        if (devices_.downlink_hz) {
            names.emplace_back("downlink_hz");
        }
        if (devices_.uplink_hz) {
            names.emplace_back("uplink_hz");
        }
        return names;
    }

    void print_text(const orbit::Fix& fix) {
        const auto& [time, look, below] = fix;
        std::string line = fmt::format("{} {:>8.2f} {:>7.2f} {:>9.1f} {:>7.3f} {:>9.3f} {:>9.3f} {:>9.1f}",
                                       format_time(time), look.azimuth, look.elevation, look.range_km,
                                       look.range_rate_km_s, below.latitude, below.longitude, below.height_km);
        if (devices_.downlink_hz) {
            line += fmt::format(" {:>12}", look.downlink_hz(*devices_.downlink_hz));
        }
        if (devices_.uplink_hz) {
            line += fmt::format(" {:>12}", look.uplink_hz(*devices_.uplink_hz));
        }
        output_.line(line);
        output_.flush_if_full();
    }

    bool is_text_;
    const Devices& devices_;
    Output output_;
    Rows rows_;
};

class Tracking {
public:
    Tracking(const TrackArguments& arguments, const Settings& settings)
        : arguments_(arguments),
          devices_(settings),
          sky_(settings),
          selection_(sky_.load()),
          satellite_(selection_.only()) {}

    [[nodiscard]] const Devices& devices() const { return devices_; }

    Exit list(Millis from, Millis to) {
        check_window(from, to);
        std::size_t index = satellite_.index_at(from);
        orbit::Orbit orbit(satellite_.sets()[index]);
        check_age(from, to);
        for (Millis time = from; time <= to; time += arguments_.step) {
            if (time > satellite_.handover(index)) {
                index = satellite_.index_at(time);
                orbit = orbit::Orbit(satellite_.sets()[index]);
            }
            printer_.print(orbit::fix_of(state_at(orbit, time, time > from), sky_.station(), time));
        }
        printer_.flush();
        return outcome();
    }

    Exit follow(Millis from, std::optional<Millis> to) {
        const orbit::Pass pass = next_pass(from, to);
        const orbit::Track track(satellite_.nearest(pass.aos), sky_.station(), pass, arguments_.step);
        const Millis end = std::min(pass.los, to.value_or(pass.los));
        catch_stop_signals();
        Tracker tracker(devices_, track);
        for (std::size_t index = track.index_at(from); index < track.fixes().size(); ++index) {
            const orbit::Fix& fix = track.fixes()[index];
            if (!wait_until(std::min(fix.time, end), tracker) || fix.time > end) {
                break;
            }
            printer_.print(fix);
            printer_.flush();
        }
        const std::vector<std::string> faults = tracker.stop();
        std::ranges::for_each(tracker.take_notes(), warn);
        std::ranges::for_each(faults, error);
        return faults.empty() ? outcome() : Exit::io;
    }

private:
    [[nodiscard]] Exit outcome() const { return selection_.losses.empty() ? Exit::done : Exit::refused; }

    void check_age(Millis from, Millis to) const {
        if (const std::string warning = sky_.check_age(satellite_, from, to); !warning.empty()) {
            warn(warning);
        }
    }

    // The lines before a re-entry are still given, and so is the model's value for one moment of it.
    [[nodiscard]] orbit::State state_at(orbit::Orbit& orbit, Millis time, bool any_printed) {
        try {
            return orbit.state_at(time);
        } catch (const InputError& decay) {
            if (const auto state = arguments_.at ? orbit.during_reentry(time) : std::nullopt) {
                warn(fmt::format("{}; this position is the model's, inside the atmosphere", decay.what()));
                return *state;
            }
            if (any_printed) {
                printer_.flush();
            }
            throw;
        }
    }

    [[nodiscard]] orbit::Pass next_pass(Millis from, std::optional<Millis> to) const {
        const Millis until = to.value_or(from + 7 * orbit::one_day);
        check_window(from, until);
        const std::optional<orbit::Pass> pass =
            orbit::Passes(satellite_, sky_.station(), sky_.mask(), from).next(until);
        const Millis start = pass ? std::max(pass->aos, from) : from;
        check_age(start, start);
        if (!pass) {
            throw InputError("{} does not rise above {} degrees by {}", satellite_.label(), sky_.mask(),
                             format_time(until));
        }
        return *pass;
    }

    // Returns false after a stop signal.
    static bool wait_until(Millis time, Tracker& tracker) {
        constexpr Millis longest_nap = 100;
        for (Millis left = time - wall_clock(); left > 0 && !stop_requested(); left = time - wall_clock()) {
            std::ranges::for_each(tracker.take_notes(), warn);
            progress(left > longest_live_step ? "waiting for AOS at " + orbit::clock_of(time) + " UTC" : "");
            ::usleep(static_cast<useconds_t>(std::min(left, longest_nap) * 1000));
        }
        return !stop_requested();
    }

    const TrackArguments& arguments_;
    Devices devices_;
    Sky sky_;
    Selection selection_;
    const orbit::Satellite& satellite_;
    Printer printer_{arguments_.format, devices_};
};

}  // namespace

Exit run_track(const TrackArguments& arguments, const Settings& settings) {
    const bool names_device = settings.is_from_flag(Setting::rotator) || settings.is_from_flag(Setting::radio);
    if (arguments.at && (arguments.from || arguments.to)) {
        throw UsageError("give --at, or --from and --to, but not both");
    }
    if (arguments.step <= 0) {
        throw UsageError("--step must be longer than 0");
    }
    Tracking tracking(arguments, settings);
    const Millis now = wall_clock();
    const Millis from = clamp_time(arguments.at.value_or(arguments.from.value_or(now)));
    const std::optional<Millis> to = arguments.to ? std::optional(clamp_time(*arguments.to)) : std::nullopt;

    // A question about a time moves no antenna merely because the configuration has one.
    const bool names_time = arguments.at || arguments.from || arguments.to;
    if (!tracking.devices().any() || (names_time && !names_device)) {
        if (arguments.from && !to) {
            throw UsageError("--from needs --to; for one moment, give --at");
        }
        return tracking.list(from, to.value_or(from));
    }
    if (arguments.at || to.value_or(now) < now) {
        throw UsageError("--rotator and --radio follow a pass in real time, so they take no --at and no past --to");
    }
    if (arguments.step < shortest_live_step || arguments.step > longest_live_step) {
        throw UsageError("with a rotator or a radio, --step is from 50ms to 1m");
    }
    tracking.devices().require_carrier();
    return tracking.follow(std::max(from, now), to);
}

}  // namespace groundpipe::cli
