#pragma once

#include <deque>

#include "base/parts.hpp"
#include "cts1/record.hpp"

namespace groundpipe::cts1 {

inline constexpr std::size_t max_open_responses = 128;

/// Joins the parts of responses that arrive in any order, repeated or interleaved. When too many are open,
/// the oldest is reported as incomplete.
class Reassembler {
public:
    explicit Reassembler(RecordHandler handler) : handler_(std::move(handler)) {}

    /// Takes a record whose body is one part of a Response.
    void add(const Record& record);
    /// Reports those that are still incomplete.
    void finish();

private:
    struct Pending {
        Record record;  ///< Of the latest part, without its text and station.
        std::string station;
        Parts parts;
        unsigned last_part = 0;
    };

    [[nodiscard]] static bool continues(const Pending& pending, const Record& record);
    void close(const std::deque<Pending>::iterator& pending);

    RecordHandler handler_;
    std::deque<Pending> open_;
    std::deque<Pending> done_;
};

}  // namespace groundpipe::cts1
