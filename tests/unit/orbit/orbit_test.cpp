#include "base/json_reader.hpp"
#include "base/text.hpp"
#include "orbit/passes.hpp"
#include "orbit/tle.hpp"
#include "orbit/track.hpp"
#include "support/support.hpp"

namespace groundpipe::test {
namespace {

using namespace orbit;

constexpr Millis epoch = 1'797'744'272'000;

double real_between(Random& random, double low, double high) {
    return low + (high - low) * static_cast<double>(random.between(0, 1'000'000)) / 1e6;
}

// From 300 km up to the longest period, and as eccentric as that perigee allows.
Elements random_elements(Random& random) {
    const bool is_low = random.between(0, 1) == 0;
    const double motion = real_between(random, is_low ? 14 : 6.45, 15.8);
    const double axis = std::cbrt(earth_mu / std::pow(motion * full_turn / 86'400, 2));
    return {.epoch_us = epoch * 1000,
            .mean_motion = motion,
            .eccentricity = real_between(random, 0, 1 - (earth_radius + 300) / axis),
            .inclination = real_between(random, 0, 180),
            .node = real_between(random, 0, 360),
            .perigee = real_between(random, 0, 360),
            .mean_anomaly = real_between(random, 0, 360),
            .bstar = real_between(random, -1e-4, 5e-4)};
}

std::vector<Pass> passes_of(const Satellite& satellite, const Station& station, double mask, Millis from,
                            Millis to) {
    Passes search(satellite, station, mask, from);
    std::vector<Pass> passes;
    while (const std::optional<Pass> pass = search.next(to)) {
        passes.push_back(*pass);
    }
    return passes;
}

// Counts the seconds of a day at which the list and the elevation itself disagree.
std::size_t disagreements(const Elements& elements, const Station& station, double mask,
                          const std::vector<Pass>& passes) {
    Orbit orbit(elements);
    std::size_t count = 0;
    auto pass = passes.begin();
    for (Millis time = epoch; time <= epoch + one_day; time += 1000) {
        pass += pass != passes.end() && pass->los < time ? 1 : 0;
        const bool is_listed = pass != passes.end() && pass->aos <= time;
        const double elevation = station.look_at(orbit.state_at(time)).elevation;
        const bool is_on_the_mask = std::abs(elevation - mask) < 0.002;
        count += is_listed != (elevation >= mask) && !is_on_the_mask ? 1 : 0;
        count += is_listed && elevation > pass->max_elevation + 0.001 ? 1 : 0;
    }
    return count;
}

Vector vector_in(const JsonValue& array) {
    return {*array.children[0].get<double>(), *array.children[1].get<double>(), *array.children[2].get<double>()};
}

void check_row(const JsonValue& row) {
    Catalogue catalogue;
    const auto line = [&](std::size_t index) { return row["tle"].children[index].text().substr(0, 68); };
    add_tle({"", line(0), line(1)}, "1", "2", catalogue);
    REQUIRE(catalogue.sets.size() == 1);
    const Elements& elements = catalogue.sets[0];
    REQUIRE(objection_to(elements).empty() != row["deep_space"].is_true());
    if (row["deep_space"].is_true()) {
        return;
    }
    const double minutes = *row["minutes"].get<double>();
    const std::optional<State> state = Sgp4(elements).at(minutes);
    REQUIRE(state.has_value() == (row["error"].is_null() && !row["after_decay"].is_true()));
    if (state) {
        CHECK(length(state->position - vector_in(row["position_km"])) < 1e-6);
        CHECK(length(state->velocity - vector_in(row["velocity_km_s"])) < 1e-9);
    }
}

double angle_between(const Pointing& a, const Pointing& b) {
    const double level = std::cos(a.elevation * degree) * std::cos(b.elevation * degree);
    const double cos = level * std::cos((a.azimuth - b.azimuth) * degree) +
                       std::sin(a.elevation * degree) * std::sin(b.elevation * degree);
    return std::acos(std::min(cos, 1.0)) / degree;
}

struct Ride {
    double worst_aim = 0;
    double widest_step = 0;
    std::size_t unwindings = 0;
    bool keeps_limits = true;
};

Ride ride(const std::vector<Pointing>& sky, const Steering& steering, const RotatorLimits& limits) {
    Ride result;
    for (std::size_t index = 0; index < sky.size(); ++index) {
        const Pointing& here = steering.path[index];
        const double step = std::abs(here.azimuth - steering.path[index > 0 ? index - 1 : 0].azimuth);
        result.worst_aim = std::max(result.worst_aim, angle_between(here, sky[index]));
        result.widest_step = std::max(result.widest_step, step);
        result.unwindings += step > 180 ? 1 : 0;
        result.keeps_limits = result.keeps_limits && here.azimuth >= limits.min_azimuth &&
                              here.azimuth <= limits.max_azimuth && here.elevation >= limits.min_elevation &&
                              here.elevation <= limits.max_elevation;
    }
    return result;
}

// A week of a low polar orbit, with one pass right through the zenith.
std::vector<std::vector<Pointing>> some_tracks() {
    const Elements elements{.epoch_us = epoch * 1000, .mean_motion = 15.2, .inclination = 97.4, .mean_anomaly = 50};
    Orbit orbit(elements);
    Place below = place_of(orbit.state_at(epoch).position);
    below.height_km = 0;
    const Station station(below);
    std::vector<std::vector<Pointing>> tracks;
    for (const Pass& pass : passes_of(Satellite({elements}), station, 0, epoch, epoch + 7 * one_day)) {
        tracks.push_back(Track(elements, station, pass, 1000).pointings());
    }
    return tracks;
}

}  // namespace

TEST_CASE("SGP4 gives the reference vectors, and nothing after a decay") {
    const std::string path = parent_of(__FILE__) + "/../../../../shared/vectors/sgp4.jsonl";
    if (!path_exists(path)) {
        MESSAGE("skipped: the reference material in ../shared is absent");
        return;
    }
    const std::string text = slurp(path);
    JsonParser parser;
    for (const std::string_view line : split(trim(text), '\n')) {
        CAPTURE(line);
        check_row(*parser.parse_object(line));
    }
}

TEST_CASE("the passes are those of a scan of every second") {
    std::size_t total = 0;
    for_each_seed(150, [&](Random& random) {
        const Elements elements = random_elements(random);
        const Station station({real_between(random, -90, 90), real_between(random, -180, 180), 1});
        const double mask = random.between(0, 2) == 0 ? 0 : real_between(random, lowest_mask, 60);

        const std::vector<Pass> passes = passes_of(Satellite({elements}), station, mask, epoch, epoch + one_day);

        total += passes.size();
        CHECK(disagreements(elements, station, mask, passes) == 0);
    });
    CHECK(total > 400);
}

TEST_CASE("a peak just over the mask is a pass, and one just under it is none") {
    for_each_seed(300, [](Random& random) {
        const Satellite satellite({random_elements(random)});
        const Station station({real_between(random, -70, 70), real_between(random, -180, 180), 0});
        for (const Pass& pass : passes_of(satellite, station, 0, epoch, epoch + one_day / 2)) {
            const auto count_above = [&](double mask) {
                return passes_of(satellite, station, mask, pass.aos - 1000, pass.los).size();
            };
            CHECK(count_above(pass.max_elevation - 0.002) == 1);
            CHECK(count_above(pass.max_elevation + 0.002) == 0);
        }
    });
}

TEST_CASE("where one set takes over from another, each pass is given once") {
    const Station station({80, 0, 0});
    for_each_seed(500, [&](Random& random) {
        const Elements first{.epoch_us = epoch * 1000, .mean_motion = 15, .inclination = 90};
        const double period_us = 1000.0 * static_cast<double>(Orbit(first).period());
        // Seven turns on, and up to twelve minutes out of step with the first.
        Elements second = first;
        second.mean_anomaly = real_between(random, -360, 360);
        second.epoch_us +=
            std::llround(period_us * (7 + second.mean_anomaly / 360 + real_between(random, -0.12, 0.12)));
        const Millis to = passes_of(Satellite({first}), station, 0, epoch, epoch + one_day)[8].tca + 2'000'000;

        CHECK(passes_of(Satellite({first, second}), station, 0, epoch, to).size() == 9);
    });
}

TEST_CASE("a rotator with room to spare, or that can flip, never unwinds") {
    for (const RotatorLimits& limits : {RotatorLimits{-180, 450, 0, 90}, RotatorLimits{0, 360, 0, 180}}) {
        for (const std::vector<Pointing>& sky : some_tracks()) {
            const Steering steering = plan_steering(sky, limits);

            const Ride result = ride(sky, steering, limits);

            CHECK((result.keeps_limits && result.unwindings == 0 && steering.shortfall.empty()));
            CHECK(result.worst_aim < 3);
        }
    }
}

TEST_CASE("a pass through the zenith goes over the top where the elevation allows") {
    const RotatorLimits limits{0, 360, 0, 180};
    const std::vector<Pointing> sky = some_tracks()[0];

    const Ride result = ride(sky, plan_steering(sky, limits), limits);

    CHECK(std::ranges::max(sky, {}, &Pointing::elevation).elevation > 89.5);
    CHECK(result.widest_step < 0.1);
    CHECK(result.worst_aim < 0.5);
}

TEST_CASE("a rotator of one turn unwinds at most once, and that is said") {
    const RotatorLimits limits{0, 360, 0, 90};
    std::size_t total = 0;
    for (const std::vector<Pointing>& sky : some_tracks()) {
        const Steering steering = plan_steering(sky, limits);

        const Ride result = ride(sky, steering, limits);

        CHECK((result.keeps_limits && result.worst_aim <= 2));
        CHECK(result.unwindings == (contains(steering.shortfall, "unwind") ? 1 : 0));
        total += result.unwindings;
    }
    CHECK(total > 0);
}

TEST_CASE("a pass that a rotator cannot reach is said to be so") {
    const RotatorLimits limits{90, 270, 5, 90};
    const std::vector<Pointing> sky{{30, 0}, {60, 20}, {100, 20}, {130, 0}};

    const Steering steering = plan_steering(sky, limits);

    CHECK(ride(sky, steering, limits).keeps_limits);
    CHECK(contains(steering.shortfall, "by up to 60 degrees"));
}

TEST_CASE("a rotator whose stop is in the south is flipped for a pass that crosses it") {
    const std::vector<Pointing> sky{{140, 0}, {170, 20}, {190, 20}, {220, 0}};

    const Steering steering = plan_steering(sky, {0, 360, 0, 180, true});

    CHECK((steering.path[0].azimuth == 320 && steering.path[3].azimuth == 40 && steering.path[1].elevation == 160));
}

}  // namespace groundpipe::test
