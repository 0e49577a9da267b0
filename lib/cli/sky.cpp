#include "cli/sky.hpp"

#include <algorithm>

#include "base/file.hpp"
#include "base/real.hpp"
#include "cli/log.hpp"
#include "cli/mission.hpp"
#include "orbit/element_file.hpp"
#include "orbit/pass_search.hpp"

namespace groundpipe::cli {
namespace {

constexpr Millis stale_age = 7 * orbit::one_day;

orbit::Place read_station(const Settings& settings) {
    if (settings.find(Setting::station) == nullptr) {
        throw UsageError("no station; give --station LAT,LON,HEIGHT_M, or set station in the configuration");
    }
    return parse_setting(settings, Setting::station, orbit::parse_place);
}

double parse_mask(const std::string& text) {
    const std::optional<double> mask = parse_real(trim(text));
    if (!mask || *mask < orbit::lowest_mask || *mask > 90) {
        throw InputError("{} is not an elevation from {} to 90 degrees", quote(text), orbit::lowest_mask);
    }
    return *mask;
}

std::optional<Millis> parse_max_age(const std::string& text) {
    return iequals(text, "none") ? std::nullopt : std::optional(parse_duration(text));
}

std::optional<Settings::Value> wanted_satellite(const Settings& settings) {
    if (const Settings::Value* given = settings.find(Setting::satellite)) {
        return Settings::Value{{std::string(trim(given->texts.back()))}, given->origin};
    }
    if (settings.find(Setting::mission) == nullptr) {
        return std::nullopt;
    }
    const missions::Mission mission = load_mission_without_link(settings);
    if (!mission.satellite) {
        return std::nullopt;
    }
    return Settings::Value{{std::to_string(*mission.satellite)}, mission.name};
}

std::string hint_for(const std::string& wanted, const std::vector<orbit::Elements>& sets) {
    std::vector<std::string_view> names;
    for (const orbit::Elements& set : sets) {
        if (!all_digits(wanted) && contains(lowered(set.name), lowered(wanted))) {
            return fmt::format("; did you mean {}?", orbit::label_of(set));
        }
        names.push_back(set.name);
    }
    return sets.size() == 1 ? "; it holds only " + orbit::label_of(sets[0]) : did_you_mean(wanted, names);
}

}  // namespace

const orbit::Satellite& Selection::only() const {
    if (satellites.size() > 1) {
        throw UsageError("the elements are of {} satellites; choose one with --satellite", satellites.size());
    }
    return satellites.front();
}

Sky::Sky(const Settings& settings)
    : station_(read_station(settings)),
      file_(settings.text(Setting::elements).value_or("")),
      wanted_(wanted_satellite(settings)) {
    if (file_.empty()) {
        throw UsageError("no elements; give --elements FILE, or set elements in the configuration");
    }
    if (settings.find(Setting::min_elevation) != nullptr) {
        mask_ = parse_setting(settings, Setting::min_elevation, parse_mask);
    }
    if (settings.find(Setting::max_age) != nullptr) {
        max_age_ = parse_setting(settings, Setting::max_age, parse_max_age);
    }
}

std::string Sky::read_file() const { return File::open_input(file_).read_all(orbit::max_element_file_size); }

Selection Sky::select(std::string content, const std::string& name) const {
    orbit::Catalogue catalogue = orbit::parse_element_file(std::move(content), name);
    const std::string wanted = wanted_ ? wanted_->texts[0] : "";
    const auto found = wanted_ ? orbit::find_satellite(catalogue.sets, wanted) : std::nullopt;
    const auto number = found ? found : orbit::parse_catalogue_number(wanted);

    Selection selection{.warnings = std::move(catalogue.warnings)};
    for (orbit::DamagedSet& set : catalogue.damaged) {
        const bool may_be_wanted = !wanted_ || !set.number || set.number == number || iequals(set.name, wanted);
        (may_be_wanted ? selection.losses : selection.warnings).push_back(std::move(set.message));
    }
    const bool has_any = wanted_ ? found.has_value() : !catalogue.sets.empty();
    if (!has_any && !selection.losses.empty()) {
        throw InputError("{}", selection.losses.front());
    }
    if (!has_any && !catalogue.damaged.empty()) {
        throw InputError("{} has no readable set of {}; {}", name, quote(wanted), selection.warnings.back());
    }
    if (!has_any) {
        throw UsageError("{}: {} has no satellite {}{}", wanted_->origin, name, quote(wanted),
                         hint_for(wanted, catalogue.sets));
    }
    if (wanted_) {
        std::erase_if(catalogue.sets, [&](const orbit::Elements& set) { return set.number != found; });
    }
    selection.satellites = orbit::satellites_of(catalogue.sets);
    return selection;
}

Selection Sky::load() const {
    Selection selection = select(read_file(), file_ == "-" ? "stdin" : file_);
    std::ranges::for_each(selection.warnings, warn);
    std::ranges::for_each(selection.losses, error);
    return selection;
}

std::string Sky::check_age(const orbit::Satellite& satellite, Millis from, Millis to) const {
    const Millis time = satellite.least_known(from, to);
    const Millis age = satellite.age_at(time);
    const bool is_refused = max_age_ && age > *max_age_;
    if (age <= stale_age && !is_refused) {
        return "";
    }
    const bool is_old = satellite.nearest(time).epoch() < time;
    const std::string fact = fmt::format("{}: the elements are {:.1f} days {} for {}", satellite.label(),
                                         static_cast<double>(age) / orbit::one_day, is_old ? "old" : "too new",
                                         format_time(time).substr(0, 10));
    if (is_refused) {
        throw InputError("{}, which is past --max-age; stale elements can put a pass minutes off, so fetch others",
                         fact);
    }
    return fact + "; stale elements put passes off by seconds, and in time by minutes";
}

void check_window(Millis from, Millis to) {
    if (to < from) {
        throw UsageError("--to ({}) is before --from ({})", format_time(to), format_time(from));
    }
    if (to - from > longest_window) {
        throw UsageError("the window from {} to {} is longer than the limit of 366 days", format_time(from),
                         format_time(to));
    }
}

}  // namespace groundpipe::cli
