#include "pass/files/continuity.hpp"

#include <algorithm>
#include <cstdlib>

namespace groundpipe::pass {
namespace {

// A chunk comes every 208 ms. Times in whole seconds can add one to a gap.
constexpr Millis longest_silence = 1000;
constexpr Millis second = 1000;
// One may be a beacon or a log line. It takes more to hide the end of one request and the start of the next.
constexpr unsigned most_damaged = 1;

}  // namespace

void Continuity::note_time(std::optional<Millis> received) {
    if (received && now_ && *received != *now_) {
        time_trend_ = std::clamp(time_trend_ + (*received > *now_ ? 1 : -1), -3, 3);
    }
    now_ = received;
}

bool Continuity::take_silence() {
    bool silent = damaged_ > most_damaged;
    if (now_ && heard_) {
        const bool in_whole_seconds = *now_ % second == 0 && *heard_ % second == 0;
        silent = silent || std::abs(*now_ - *heard_) > longest_silence + (in_whole_seconds ? second : 0);
    }
    heard_ = now_;
    damaged_ = 0;
    return silent;
}

bool Continuity::ends_request(Range chunk) const {
    if (!request_.length || chunk.size() == 0 || chunk.end < *request_.length) {
        return false;
    }
    const bool has_last_size = chunk.size() % request_.chunk_size == *request_.length % request_.chunk_size;
    return chunk.end == *request_.length || has_last_size;
}

void Continuity::name_run() {
    request_.run_is_named = true;
    request_.name_tied = true;
}

void Continuity::opening(std::uint64_t offset) {
    const bool silent = take_silence();
    request_.opened_at = offset;
    if (!silent && request_.last.size() > 0 && request_.last.start == offset) {
        name_run();
    }
}

void Continuity::chunk(Range range) {
    const bool silent = take_silence();
    const bool backward = runs_backward();
    Range& run = request_.run;
    const bool is_first = request_.last.size() == 0;
    const bool is_next = backward ? range.end == run.start : range.start == run.end;
    if (!is_first && !silent && (is_next || range == request_.last)) {
        run = {std::min(run.start, range.start), std::max(run.end, range.end)};
    } else {
        run = range;
        request_.run_is_named = false;
    }
    if (is_first && !silent && (request_.opened_at == range.start || ends_request(range))) {
        name_run();
    }
    request_.shuffled = request_.shuffled || range.start < request_.last.start;
    request_.last = range;
}

void Continuity::closing(std::uint64_t length, std::uint64_t chunk_size) {
    const bool silent = take_silence();
    request_.length = length;
    request_.chunk_size = chunk_size;
    if (!silent && ends_request(request_.last)) {
        name_run();
    } else if (!now_ && request_.shuffled) {
        // With neither times nor order, no fade can be seen. A hash must still vouch for the bytes.
        request_.name_tied = true;
    }
}

void Continuity::take_users_word() {
    if (request_.last.size() > 0) {
        name_run();
    }
}

Range Continuity::disown_last_run() {
    const bool began_with_request = request_.run_is_named;
    request_.run_is_named = false;
    return began_with_request ? Range() : request_.run;
}

void Continuity::forget_name() {
    request_.run_is_named = false;
    request_.name_tied = false;
}

void Continuity::vouch_for(Download& download) const {
    download.name_tied = download.name_tied || request_.name_tied;
    if (request_.run_is_named && request_.run.start == 0 && download.have.gaps(request_.run).empty()) {
        download.unbroken = request_.run.end;
    }
}

}  // namespace groundpipe::pass
