// Whether the chunks of a download are one unbroken request, and whether its name is really theirs.
#pragma once

#include "base/time.hpp"
#include "pass/files/download.hpp"

namespace groundpipe::pass {

/// A fade can hide the end of one request and the start of the next. So a name is tied only to the chunk right
/// next to the record that gives it, and from there to each chunk that follows on with no gap and no silence.
class Continuity {
public:
    /// For every record.
    void note_time(std::optional<Millis> received);
    void note_damage() { ++damaged_; }
    /// In an export that runs newest first, a request's end comes before its chunks and its start after them.
    [[nodiscard]] bool runs_backward() const { return time_trend_ < 0; }

    /// A response that names the file.
    void opening(std::uint64_t offset);
    void chunk(Range range);
    void closing(std::uint64_t length, std::uint64_t chunk_size);
    void take_users_word();

    /// The name is no proof for the latest run. Returns that run, unless it began with the request.
    Range disown_last_run();
    /// For when the latest run turns out to be of another file.
    void forget_name();

    /// Records in `download` what was seen of its request.
    void vouch_for(Download& download) const;
    void end_request() { request_ = {}; }

private:
    struct Request {
        Range run;   ///< The latest chunks that followed on from each other.
        Range last;  ///< The latest chunk.
        std::optional<std::uint64_t> opened_at;
        std::optional<std::uint64_t> length;
        std::uint64_t chunk_size = 1;
        bool run_is_named = false;
        bool name_tied = false;
        bool shuffled = false;
    };

    bool take_silence();
    [[nodiscard]] bool ends_request(Range chunk) const;
    void name_run();

    Request request_;
    std::optional<Millis> now_;
    /// When the request was last heard.
    std::optional<Millis> heard_;
    /// Error records since then.
    unsigned damaged_ = 0;
    int time_trend_ = 0;
};

}  // namespace groundpipe::pass
