#include "orbit/passes.hpp"

#include <algorithm>
#include <utility>

namespace groundpipe::orbit {

Passes::Passes(const Satellite& satellite, const Station& station, double mask, Millis from)
    : satellite_(satellite),
      station_(station),
      mask_(mask),
      from_(from),
      index_(satellite.index_at(from)),
      search_from_(from) {}

// Two sets put one pass at slightly different times.
bool Passes::is_new(const Pass& pass) const {
    const bool was_given = given_ && given_index_ != index_ && pass.tca < given_->tca + search_->period() / 2;
    return pass.los >= from_ && !was_given;
}

std::optional<Pass> Passes::next(Millis until) {
    while (true) {
        if (!search_) {
            search_.emplace(satellite_.sets()[index_], station_, mask_, search_from_);
        }
        const Millis handover = satellite_.handover(index_);
        const Millis end = std::min(until, handover);
        if (!found_) {
            found_ = search_->next(end);
        }
        if (found_ && !is_new(*found_)) {
            found_.reset();
        } else if (found_ && found_->aos <= end) {
            given_ = std::exchange(found_, std::nullopt);
            given_index_ = index_;
            return given_;
        } else if (until <= handover) {
            return std::nullopt;
        } else {
            // The searches overlap, or a pass that each set leaves to the other would be lost.
            search_from_ = std::max(from_, handover - search_->period() / 4);
            search_.reset();
            found_.reset();
            ++index_;
        }
    }
}

}  // namespace groundpipe::orbit
