#include "cts1/reassembler.hpp"

#include <algorithm>
#include <tuple>

namespace groundpipe::cts1 {
namespace {

constexpr std::size_t remembered_responses = 64;

auto identity(const Record& record) {
    const auto& response = std::get<Response>(record.body);
    return std::tuple(response.tssent, response.parts, response.code, response.duration_ms);
}

}  // namespace

bool Reassembler::continues(const Pending& pending, const Record& record) {
    const auto& part = std::get<Response>(record.body);
    if (pending.parts.has(part.part)) {
        return !pending.parts.contradicts(part.part, part.text);
    }
    // tssent 0 identifies nothing, so there a step back starts the next response, unless the input
    // itself runs backward in time.
    const auto& before = pending.record.origin.received;
    return part.tssent != 0 || part.part > pending.last_part ||
           (before && record.origin.received && *record.origin.received <= *before);
}

void Reassembler::add(const Record& record) {
    const auto& part = std::get<Response>(record.body);
    auto pending = std::find_if(open_.begin(), open_.end(),
                                [&](const Pending& each) { return identity(each.record) == identity(record); });
    if (pending != open_.end() && !continues(*pending, record)) {
        close(pending);
        pending = open_.end();
    }
    if (pending == open_.end()) {
        if (open_.size() >= max_open_responses) {
            close(open_.begin());
        }
        pending = open_.insert(open_.end(), {{}, {}, Parts(part.parts)});
    }
    pending->last_part = pending->parts.has(part.part) ? pending->last_part : part.part;
    pending->parts.put(part.part, part.text);
    pending->record = record;
    pending->station = record.origin.station;
    if (pending->parts.complete()) {
        close(pending);
    }
}

void Reassembler::close(const std::deque<Pending>::iterator& pending) {
    Pending closed = std::move(*pending);
    open_.erase(pending);
    const bool complete = closed.parts.complete();
    // A second station's copies of a response that is already whole are not a new, incomplete one.
    if (!complete && std::any_of(done_.begin(), done_.end(), [&](const Pending& done) {
            return identity(done.record) == identity(closed.record) && closed.parts.repeats(done.parts);
        })) {
        return;
    }
    const std::string text = closed.parts.joined();
    auto& response = std::get<Response>(closed.record.body);
    response.part = 0;
    response.missing = closed.parts.missing();
    response.text = text;
    closed.record.origin.station = closed.station;
    handler_(closed.record);
    if (complete) {
        done_.push_back(std::move(closed));
    }
    if (done_.size() > remembered_responses) {
        done_.pop_front();
    }
}

void Reassembler::finish() {
    while (!open_.empty()) {
        close(open_.begin());
    }
}

}  // namespace groundpipe::cts1
