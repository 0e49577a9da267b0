#include "pass/conditions/counter.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/error.hpp"
#include "dictionary/packing.hpp"

namespace groundpipe::pass {
namespace {

using dictionary::Integer;
using dictionary::Value;

// Anything may have raised the counter since an older value.
constexpr Millis value_lifetime = 60'000;
// A counter that passes its top lands no further on than this.
constexpr Integer longest_wrap = 16;

}  // namespace

bool Counter::is_clear_for(const std::string& id, Millis now) const {
    const auto is_open = [&](const Claim& claim) { return claim.id != id && claim.expires > read_at_; };
    const bool is_fresh = has_value() && now - read_at_ <= std::max(value_lifetime, settling_);
    return is_fresh && read_at_ >= steady_from_ && std::ranges::none_of(claims_, is_open);
}

void Counter::claim(Claim claim) {
    const std::size_t ended =
        std::erase_if(claims_, [&](const Claim& each) { return has_value() && each.expires <= read_at_; });
    risen_ -= std::min(risen_, ended);
    claims_.push_back(std::move(claim));
}

void Counter::limit(const std::string& id, Millis expires) {
    for (Claim& claim : claims_) {
        if (claim.id == id) {
            claim.expires = std::min(claim.expires, expires);
        }
    }
}

void Counter::release(const std::string& id) {
    const std::size_t ended = std::erase_if(claims_, [&](const Claim& claim) { return claim.id == id; });
    risen_ -= std::min(risen_, ended);
}

// Only the bits themselves show where a counter wraps.
Value Counter::value_in(ByteView packet) const {
    const dictionary::Item& item = *condition_.item();
    const Value converted = condition_.read(packet);
    if (!converted.number() || std::isnan(*converted.number())) {
        return {};
    }
    return item.is_integer() && item.bit_size <= 64 ? dictionary::unpack(item, packet) : converted;
}

Integer Counter::step_to(const Value& value) const {
    const dictionary::Item& item = *condition_.item();
    if (same(value, value_)) {
        return 0;
    }
    const bool is_higher = std::is_gt(compare(value, value_));
    if (!item.is_integer() || item.bit_size > 64) {
        return is_higher ? 1 : -1;
    }
    const Integer range = Integer{1} << item.bit_size;
    const Integer step = *value.as<Integer>() - *value_.as<Integer>() + (is_higher ? 0 : range);
    if (is_higher) {
        // So long a step is an old packet from before a wrap.
        return step <= range / 2 ? step : -1;
    }
    // A reset also lands on zero.
    const Integer longest =
        value.number() == 0 ? std::max<Integer>(1, std::ssize(claims_) - Integer{risen_}) : longest_wrap;
    return step <= std::min(longest, std::max<Integer>(1, range / 8)) ? step : -1;
}

// After a fall, a rise may be only the end of packets that came late or out of order.
bool Counter::is_believable(const Value& value, Millis now) const {
    return now >= steady_from_ || (fell_to_zero_ && std::is_lt(compare(value, before_fall_)));
}

Counter::Reading Counter::read(ByteView packet, Millis now) {
    const Value value = value_in(packet);
    if (value.is_null()) {
        return {};
    }
    const Integer step = has_value() ? step_to(value) : 0;
    const Value before = std::exchange(value_, value);
    read_at_ = now;
    if (step < 0) {
        before_fall_ = before;
        fell_to_zero_ = value.number() == 0;
        steady_from_ = now + settling_;
    }
    if (step <= 0 || !is_believable(value, now)) {
        return {};
    }
    Reading reading{
        fmt::format("{}{}{} to {}", condition_.subject(), rise_words, to_string(before), to_string(value)),
        !claims_.empty(), step > std::ssize(claims_)};
    risen_ += static_cast<std::size_t>(std::min<Integer>(step, std::ssize(claims_)));
    share_out(reading);
    return reading;
}

// A command has raised it only if all the others together cannot account for the rises.
void Counter::share_out(Reading& reading) {
    for (const Claim& claim : claims_) {
        const auto others = std::ranges::count_if(claims_, [&](const Claim& each) { return each.id != claim.id; });
        std::vector<Claim>& list = std::cmp_greater(risen_, others) ? reading.proven : reading.possible;
        if (std::ranges::find(list, claim.id, &Claim::id) == list.end()) {
            list.push_back(claim);
        }
    }
    if (risen_ >= claims_.size()) {
        claims_.clear();
        risen_ = 0;
    }
}

}  // namespace groundpipe::pass
