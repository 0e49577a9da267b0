// What a pass's records amount to: how much was heard, what went wrong aboard, and the values to plot.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "base/json_reader.hpp"
#include "base/time.hpp"

namespace groundpipe::pass {

/// One value of --plot: [TARGET PACKET ]ITEM[:LOW:HIGH].
struct PlotChoice {
    /// Empty for any.
    std::string packet;
    std::string item;
    /// In place of those of the definitions.
    std::vector<double> limits;
};

inline constexpr std::size_t max_plots = 100;

/// Throws InputError.
[[nodiscard]] PlotChoice parse_plot_choice(std::string_view text);

/// What the definitions say of an item.
struct ItemFacts {
    std::string units;
    /// Red low, yellow low, yellow high and red high; or none.
    std::vector<double> limits;
    bool is_id = false;
};

struct Series {
    struct Point {
        /// 0 if it has none.
        Millis time = 0;
        double value = 0;
    };

    std::string packet;
    std::string item;
    ItemFacts facts;
    /// Lower is shown first.
    std::size_t rank = 0;
    std::vector<Point> points;
};

struct Answer {
    std::uint64_t tssent = 0;
    std::uint64_t code = 0;
    std::string text;
};

class Digest {
public:
    using Lookup =
        std::function<ItemFacts(std::string_view target, std::string_view packet, std::string_view item)>;

    /// With no choices, it plots what has limits, or else what looks like housekeeping.
    explicit Digest(std::vector<PlotChoice> choices = {}, Lookup lookup = {});

    /// A file that is absent has no records.
    void read_file(const std::string& path);
    void take(const JsonValue& record);

    /// A choice for which nothing came has an empty series.
    [[nodiscard]] std::vector<Series> plots() const;

    /// Packets of the mission, those of nothing known, and damage.
    std::size_t recognised = 0;
    std::size_t unknown = 0;
    std::size_t damaged = 0;
    std::size_t chunks = 0;
    bool shows_uptime = false;
    bool has_limits = false;
    /// Each text with how often it came, in order of arrival.
    std::vector<std::pair<std::string, std::size_t>> errors;
    /// By packet, item and state.
    std::map<std::string, std::size_t> breaches;
    std::vector<std::string> reboots;
    /// Those that have a tssent.
    std::vector<Answer> answers;

private:
    void take_log(const JsonValue& record);
    void take_uptime(const JsonValue& record);
    void take_fields(const JsonValue& record, const std::string& packet);
    [[nodiscard]] std::optional<Series> new_series(const JsonValue& record, const std::string& packet,
                                                   std::string_view item) const;

    std::vector<PlotChoice> choices_;
    Lookup lookup_;
    std::map<std::string, std::size_t> error_index_;
    std::optional<std::uint64_t> uptime_;
    /// By packet and item; nothing for those that are not wanted.
    std::map<std::pair<std::string, std::string>, std::optional<Series>> series_;
};

}  // namespace groundpipe::pass
