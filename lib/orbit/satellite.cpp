#include "orbit/satellite.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "base/error.hpp"
#include "base/text.hpp"
#include "orbit/orbit.hpp"

namespace groundpipe::orbit {

Satellite::Satellite(std::vector<Elements> sets) : sets_(std::move(sets)) {
    if (sets_.size() == 1) {
        return;
    }
    // Of two with one epoch, the later in the file is the correction.
    std::map<std::int64_t, Elements> usable;
    std::string name;
    std::optional<Millis> decayed;
    for (const Elements& set : sets_) {
        name = set.name.empty() ? name : set.name;
        decayed = set.decayed ? set.decayed : decayed;
        if (objection_to(set).empty()) {
            usable.insert_or_assign(set.epoch_us, set);
        }
    }
    sets_.resize(usable.empty() ? 1 : 0);
    for (auto& [epoch, set] : usable) {
        set.name = set.name.empty() ? name : set.name;
        set.decayed = decayed;
        sets_.push_back(std::move(set));
    }
}

Millis Satellite::handover(std::size_t index) const {
    return index + 1 < sets_.size() ? (sets_[index].epoch() + sets_[index + 1].epoch()) / 2 : latest_time;
}

std::size_t Satellite::index_at(Millis time) const {
    const auto later = std::ranges::upper_bound(sets_, time, {}, &Elements::epoch);
    const std::size_t earlier = later == sets_.begin() ? 0 : later - sets_.begin() - 1;
    return time > handover(earlier) && later != sets_.end() ? earlier + 1 : earlier;
}

Millis Satellite::least_known(Millis from, Millis to) const {
    Millis worst = from;
    for (std::size_t index = index_at(from); index <= index_at(to); ++index) {
        const Millis end = std::min(handover(index), to);
        worst = age_at(end) > age_at(worst) ? end : worst;
    }
    return worst;
}

std::vector<Satellite> satellites_of(const std::vector<Elements>& sets) {
    std::map<std::uint64_t, std::vector<Elements>> by_number;
    for (const Elements& set : sets) {
        by_number[set.number].push_back(set);
    }
    std::vector<Satellite> satellites;
    satellites.reserve(by_number.size());
    for (auto& [number, own] : by_number) {
        satellites.emplace_back(std::move(own));
    }
    return satellites;
}

std::optional<std::uint64_t> find_satellite(const std::vector<Elements>& sets, std::string_view wanted) {
    const std::optional<std::uint64_t> number = parse_catalogue_number(wanted);
    std::set<std::uint64_t> named;
    for (const Elements& set : sets) {
        if (set.number == number) {
            return number;
        }
        if (!wanted.empty() && iequals(set.name, wanted)) {
            named.insert(set.number);
        }
    }
    if (named.size() > 1) {
        throw UsageError("{} satellites are named {}, such as {} and {}; give the number", named.size(),
                         quote(wanted), *named.begin(), *named.rbegin());
    }
    return named.empty() ? std::nullopt : std::optional(*named.begin());
}

}  // namespace groundpipe::orbit
