#include "pass/report/digest.hpp"

#include <fcntl.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/file.hpp"
#include "base/lines.hpp"
#include "base/real.hpp"
#include "cts1/packet.hpp"

namespace groundpipe::pass {
namespace {

// The ranks of items that nobody chose.
constexpr std::size_t is_limited = 0;
constexpr std::size_t is_housekeeping = 1;
constexpr std::size_t is_any_number = 2;
constexpr std::size_t most_with_limits = 12;
constexpr std::size_t most_without = 6;
// Beyond this, the span of a plot could not be worked out.
constexpr double largest_value = 1e150;

std::optional<double> number_in(const JsonValue& value) {
    if (const auto whole = value.count()) {
        return static_cast<double>(*whole);
    }
    if (const auto negative = value.get<std::int64_t>()) {
        return static_cast<double>(*negative);
    }
    const auto real = value.get<double>();
    return real ? std::optional(std::clamp(*real, -largest_value, largest_value)) : std::nullopt;
}

Millis time_of(const JsonValue& record) {
    const JsonValue& time = record["received"].is_null() ? record["time"] : record["received"];
    return parse_iso_time(time.text()).value_or(0);
}

std::size_t rank_of(std::string_view item, const ItemFacts& facts) {
    if (!facts.limits.empty()) {
        return is_limited;
    }
    const std::string name = lowered(item);
    const bool is_vital = contains(name, "batt") || contains(name, "volt") || contains(name, "temp");
    return is_vital || !facts.units.empty() ? is_housekeeping : is_any_number;
}

double read_limit(std::string_view text, double if_empty) {
    const std::optional<double> limit = trim(text).empty() ? if_empty : parse_real(trim(text));
    if (!limit) {
        throw InputError("the limit {} is not a number", quote(text));
    }
    return std::clamp(*limit, -largest_value, largest_value);
}

}  // namespace

PlotChoice parse_plot_choice(std::string_view text) {
    const std::vector<std::string_view> parts = split(text, ':');
    const std::string_view name = trim(parts.empty() ? "" : parts[0]);
    if (name.empty() || (parts.size() != 1 && parts.size() != 3)) {
        throw InputError("{} is not [TARGET PACKET ]ITEM[:LOW:HIGH]", quote(text));
    }
    const std::size_t blank = name.rfind(' ');
    PlotChoice choice{.packet = std::string(blank == std::string_view::npos ? "" : trim(name.substr(0, blank))),
                      .item = std::string(name.substr(blank + 1))};
    if (parts.size() == 3) {
        const double low = read_limit(parts[1], -largest_value);
        const double high = read_limit(parts[2], largest_value);
        if (low >= high) {
            throw InputError("in {}, the low limit is not below the high one", quote(text));
        }
        choice.limits = {low, low, high, high};
    }
    return choice;
}

Digest::Digest(std::vector<PlotChoice> choices, Lookup lookup)
    : choices_(std::move(choices)), lookup_(std::move(lookup)) {}

void Digest::read_file(const std::string& path) {
    if (!path_exists(path)) {
        return;
    }
    JsonParser parser;
    LineSplitter lines([&](const Line& line) {
        if (const JsonValue* record = parser.parse_object(line.text)) {
            take(*record);
        } else if (!trim(line.text).empty()) {
            ++damaged;
        }
    });
    const File file = File::open(path, O_RDONLY);
    std::vector<char> block(1U << 16U);
    for (std::string_view bytes = file.read(block); !bytes.empty(); bytes = file.read(block)) {
        lines.feed(bytes);
    }
    lines.finish();
}

void Digest::take(const JsonValue& record) {
    const std::string_view type = record["type"].text();
    if (type == "error") {
        ++damaged;
        return;
    }
    // A command is the station's own, echoed.
    if (type == "unknown" || type == "command") {
        ++unknown;
        return;
    }
    ++recognised;
    if (type == "log") {
        take_log(record);
    } else if (type == "file_chunk") {
        ++chunks;
    } else if (type == "response" && record["tssent"].count() > 0U && record["code"].count()) {
        answers.push_back(
            {*record["tssent"].count(), *record["code"].count(), std::string(trim(record["text"].text()))});
    } else if (type == "telemetry") {
        take_fields(record, fmt::format("{} {}", record["target"].text(), record["packet"].text()));
    } else if (type.starts_with("beacon") && !record["stored"].is_true()) {
        take_uptime(record);
        take_fields(record, "beacon");
    }
}

void Digest::take_log(const JsonValue& record) {
    const std::string severity = uppered(record["severity"].text());
    const bool is_error = severity.starts_with("ERR") || severity.starts_with("CRIT");
    // That one is only the sign of a safe repeat.
    if (!is_error || contains(record["message"].text(), cts1::repeated_tssent_message)) {
        return;
    }
    const std::string text =
        fmt::format("{} {}: {}", record["system"].text(), severity, trim(record["message"].text()));
    const auto [slot, is_new] = error_index_.try_emplace(text, errors.size());
    if (is_new) {
        errors.emplace_back(text, 0);
    }
    ++errors[slot->second].second;
}

void Digest::take_uptime(const JsonValue& record) {
    const JsonValue& fields = record["fields"];
    const std::optional<std::uint64_t> uptime = fields["uptime_ms"].count();
    if (!uptime) {
        return;
    }
    if (uptime < uptime_) {
        const std::string_view cause = fields["reboot_reason"].text();
        reboots.push_back(fmt::format("The uptime fell from {} to {} between two beacons{}{}.",
                                      format_duration(clamp_time(*uptime_)), format_duration(clamp_time(*uptime)),
                                      cause.empty() ? "" : "; the reason given is ", cause));
    }
    uptime_ = uptime;
    shows_uptime = true;
}

std::optional<Series> Digest::new_series(const JsonValue& record, const std::string& packet,
                                         std::string_view item) const {
    const auto choice = std::ranges::find_if(choices_, [&](const PlotChoice& each) {
        return iequals(each.item, item) && (each.packet.empty() || iequals(each.packet, packet));
    });
    if (!choices_.empty() && choice == choices_.end()) {
        return std::nullopt;
    }
    const std::string_view name = record["packet"].is_null() ? record["layout"].text() : record["packet"].text();
    Series series{packet, std::string(item), lookup_ ? lookup_(record["target"].text(), name, item) : ItemFacts{}};
    if (choices_.empty()) {
        // Within a rank, in the order of the packets' own items.
        series.rank = rank_of(item, series.facts) * INT32_MAX + series_.size();
        return series.facts.is_id ? std::nullopt : std::optional(series);
    }
    series.rank = choice - choices_.begin();
    series.facts.limits = choice->limits.empty() ? series.facts.limits : choice->limits;
    return series;
}

void Digest::take_fields(const JsonValue& record, const std::string& packet) {
    const Millis time = time_of(record);
    for (const JsonValue& field : record["fields"].children) {
        const std::optional<double> value = number_in(field);
        if (!value) {
            continue;
        }
        const auto [slot, is_new] = series_.try_emplace({packet, std::string(field.key)});
        std::optional<Series>& series = slot->second;
        if (is_new) {
            series = new_series(record, packet, field.key);
        }
        if (!series) {
            continue;
        }
        series->points.push_back({time, *value});
        const std::vector<double>& limits = series->facts.limits;
        const bool has_own_limits = !choices_.empty() && !choices_[series->rank].limits.empty();
        has_limits = has_limits || has_own_limits;
        if (has_own_limits && (*value <= limits[0] || *value >= limits[3])) {
            ++breaches[fmt::format("{} {} was {}", packet, field.key,
                                   *value <= limits[0] ? "RED_LOW" : "RED_HIGH")];
        }
    }
    for (const JsonValue& limit : record["limits"].children) {
        has_limits = true;
        if (limit.text().starts_with("RED") || limit.text().starts_with("YELLOW")) {
            ++breaches[fmt::format("{} {} was {}", packet, limit.key, limit.text())];
        }
    }
}

std::vector<Series> Digest::plots() const {
    std::vector<Series> plots;
    for (const auto& [name, series] : series_) {
        if (series) {
            plots.push_back(*series);
        }
    }
    for (std::size_t index = 0; index < choices_.size(); ++index) {
        if (std::ranges::find(plots, index, &Series::rank) == plots.end()) {
            plots.push_back({choices_[index].packet, choices_[index].item, {}, index});
        }
    }
    std::ranges::sort(plots, {}, [](const Series& each) { return std::pair(each.rank, each.packet); });
    std::size_t wanted = max_plots;
    if (choices_.empty()) {
        const auto limited =
            std::ranges::count_if(plots, [](const Series& each) { return !each.facts.limits.empty(); });
        wanted = std::clamp<std::size_t>(limited, most_without, most_with_limits);
    }
    plots.resize(std::min(plots.size(), wanted));
    return plots;
}

}  // namespace groundpipe::pass
