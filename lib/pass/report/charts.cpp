#include "pass/report/charts.hpp"

#include <algorithm>

#include "orbit/timetable.hpp"
#include "pass/report/html.hpp"

namespace groundpipe::pass {
namespace {

using Point = Series::Point;

struct Spot {
    double x = 0;
    double y = 0;
};

std::string label(Spot at, std::string_view anchor, std::string_view text) {
    return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}">{}</text>)", at.x, at.y, anchor,
                       escaped(text));
}

std::string circle(Spot at, double radius, std::string_view style) {
    return fmt::format(R"(<circle class="{}" cx="{:.1f}" cy="{:.1f}" r="{:.1f}"/>)", style, at.x, at.y, radius);
}

std::string line(const std::vector<Spot>& spots, std::string_view style) {
    std::string points;
    for (const Spot& spot : spots) {
        points += fmt::format("{:.1f},{:.1f} ", spot.x, spot.y);
    }
    return fmt::format(R"(<polyline class="{}" points="{}"/>)", style, points);
}

class Plot {
public:
    explicit Plot(const Series& series) : points_(series.points), limits_(series.facts.limits) {
        const auto [lowest, highest] = std::ranges::minmax(points_, {}, &Point::value);
        low_ = lowest.value;
        high_ = highest.value;
        for (const double limit : limits_) {
            low_ = is_drawn(limit) ? std::min(low_, limit) : low_;
            high_ = is_drawn(limit) ? std::max(high_, limit) : high_;
        }
        // A clock that was never set, or has stepped back, is no axis.
        has_times_ = points_.front().time >= earliest_set_clock && points_.back().time > points_.front().time &&
                     std::ranges::is_sorted(points_, {}, &Point::time);
    }

    [[nodiscard]] std::string draw() const {
        const std::string frame =
            line({{left, top - margin}, {left, bottom + margin}, {right, bottom + margin}}, "axis");
        return frame + draw_limits() + draw_values() + draw_labels();
    }

private:
    static constexpr double left = 62;
    static constexpr double right = 312;
    static constexpr double top = 14;
    static constexpr double bottom = 116;
    static constexpr double margin = 10;
    static constexpr double text_height = 11;
    static constexpr Millis earliest_set_clock = 946'684'800'000;
    static constexpr std::size_t most_dots = 60;

    // A limit that was left open is far away.
    static bool is_drawn(double limit) { return std::abs(limit) < 1e100; }

    [[nodiscard]] double y_of(double value) const {
        return high_ > low_ ? bottom - (bottom - top) * (value - low_) / (high_ - low_) : (top + bottom) / 2;
    }

    [[nodiscard]] double x_of(std::size_t index) const {
        const auto span =
            static_cast<double>(has_times_ ? points_.back().time - points_.front().time : points_.size() - 1);
        const auto done = static_cast<double>(has_times_ ? points_[index].time - points_.front().time : index);
        return span > 0 ? left + (right - left) * done / span : (left + right) / 2;
    }

    [[nodiscard]] std::string band(double from, double to, std::string_view style) const {
        return fmt::format(R"(<rect class="{}" x="{}" y="{:.1f}" width="{}" height="{:.1f}"/>)", style, left,
                           std::min(from, to), right - left, std::abs(to - from));
    }

    [[nodiscard]] std::string draw_limits() const {
        std::string svg;
        if (!limits_.empty() && is_drawn(limits_[0])) {
            svg +=
                band(bottom + margin, y_of(limits_[0]), "red") + band(y_of(limits_[0]), y_of(limits_[1]), "yellow");
        }
        if (!limits_.empty() && is_drawn(limits_[3])) {
            svg += band(top - margin, y_of(limits_[3]), "red") + band(y_of(limits_[3]), y_of(limits_[2]), "yellow");
        }
        return svg;
    }

    // Of the points that fall on one column, the least and the greatest are kept, so that no spike is lost.
    [[nodiscard]] std::string draw_values() const {
        std::vector<Spot> spots;
        for (std::size_t index = 0; index < points_.size(); ++index) {
            const Spot spot{std::round(x_of(index)), y_of(points_[index].value)};
            const std::size_t count = spots.size();
            if (count < 2 || spots[count - 2].x != spot.x) {
                spots.push_back(spot);
                continue;
            }
            const auto [least, most] = std::minmax({spots[count - 2].y, spots[count - 1].y, spot.y});
            spots[count - 2].y = least;
            spots[count - 1].y = most;
        }
        std::string svg = line(spots, "trace");
        for (std::size_t index = 0; index < spots.size() && spots.size() <= most_dots; ++index) {
            svg += circle(spots[index], 2.2, "dot");
        }
        return svg;
    }

    [[nodiscard]] std::string draw_labels() const {
        std::vector<double> values{low_, high_};
        std::ranges::copy_if(limits_, std::back_inserter(values), is_drawn);
        std::string svg;
        std::vector<double> taken;
        for (const double value : values) {
            const double y = y_of(value);
            if (std::ranges::none_of(taken, [&](double other) { return std::abs(other - y) < text_height; })) {
                taken.push_back(y);
                svg += label({left - 5, y + 4}, "end", fmt::format("{:.5g}", value));
            }
        }
        const double base = bottom + margin + 15;
        if (!has_times_) {
            return svg + label({(left + right) / 2, base}, "middle", "in order of arrival");
        }
        return svg + label({left, base}, "start", orbit::clock_of(points_.front().time)) +
               label({right, base}, "end", orbit::clock_of(points_.back().time));
    }

    const std::vector<Point>& points_;
    const std::vector<double>& limits_;
    double low_ = 0;
    double high_ = 0;
    bool has_times_ = false;
};

constexpr double sky_centre = 160;
constexpr double sky_radius = 125;

Spot in_sky(const orbit::Pointing& pointing) {
    const double radius = sky_radius * (90 - pointing.elevation) / 90;
    return {sky_centre + radius * std::sin(pointing.azimuth * orbit::degree),
            sky_centre - radius * std::cos(pointing.azimuth * orbit::degree)};
}

std::string draw_compass() {
    std::string svg;
    for (const double elevation : {0, 30, 60}) {
        svg += circle({sky_centre, sky_centre}, sky_radius * (90 - elevation) / 90, "axis");
    }
    for (const double azimuth : {0, 90, 180, 270}) {
        const Spot letter = in_sky({azimuth, -16});
        svg += line({in_sky({azimuth, 90}), in_sky({azimuth, 0})}, "axis");
        svg += label({letter.x, letter.y + 4}, "middle", orbit::compass_point(azimuth));
    }
    return svg;
}

}  // namespace

std::string series_chart(const Series& series) {
    return fmt::format(R"(<svg viewBox="0 0 320 146" role="img" aria-label="{}">{}</svg>)", escaped(series.item),
                       Plot(series).draw());
}

std::string sky_chart(const Prediction& prediction, const std::vector<TimeSpan>& heard) {
    const orbit::Pass& pass = prediction.pass;
    std::vector<Spot> spots;
    std::ranges::transform(prediction.track, std::back_inserter(spots), in_sky);
    std::string svg = draw_compass() + line(spots, "path");
    const Millis step = (pass.los - pass.aos) / std::max<Millis>(std::ssize(spots) - 1, 1);
    for (Millis index = 0; index < std::ssize(spots); ++index) {
        const Millis time = pass.aos + index * step;
        const auto is_then = [&](const TimeSpan& span) {
            return span.from - step / 2 <= time && time <= span.to + step / 2;
        };
        svg += std::ranges::any_of(heard, is_then) ? circle(spots[index], 3, "dot") : "";
    }
    // Each label stands on its own side, so that the two are apart however short the pass is.
    const bool starts_left = spots.front().x < spots.back().x;
    const double aside = starts_left ? -7 : 7;
    svg += label({spots.front().x + aside, spots.front().y + 4}, starts_left ? "end" : "start", "AOS");
    svg += label({spots.back().x - aside, spots.back().y + 4}, starts_left ? "start" : "end", "LOS");
    return fmt::format(R"(<svg viewBox="0 0 320 320" role="img" aria-label="Sky track">{}</svg>)", svg);
}

std::string file_chart(const FileFate& file) {
    constexpr double width = 1000;
    double known = static_cast<double>(file.received);
    for (const auto& [start, end] : file.missing) {
        known += static_cast<double>(end) - static_cast<double>(start);
    }
    const double scale = width / std::max(known, 1.0);
    std::string svg = R"(<rect class="have" width="1000" height="10"/>)";
    double drawn_to = -1;
    for (const auto& [start, end] : file.missing) {
        const double from = static_cast<double>(start) * scale;
        const double to = static_cast<double>(end) * scale;
        if (to > drawn_to) {
            drawn_to = std::max(to, from + 4);
            svg +=
                fmt::format(R"(<rect class="gap" x="{:.1f}" width="{:.1f}" height="10"/>)", from, drawn_to - from);
        }
    }
    return fmt::format(R"(<svg class="bar" viewBox="0 0 1000 10" preserveAspectRatio="none">{}</svg>)", svg);
}

}  // namespace groundpipe::pass
