#pragma once

#include "base/json_writer.hpp"
#include "cts1/catalogue.hpp"
#include "pass/plan/repeats.hpp"
#include "pass/send/pacer.hpp"

namespace groundpipe::pass {

class Consent;

struct Finding {
    std::size_t line = 0;
    cts1::Parsed parsed;
    std::string_view signature;
    std::vector<std::string> errors;
    std::vector<std::string> warnings;
    Millis air_time = 0;
    /// Those of a packed command, which may hold commas.
    std::optional<std::vector<std::string>> arguments;

    [[nodiscard]] bool ok() const { return errors.empty(); }
    void write_json(JsonWriter& json) const;
    [[nodiscard]] std::vector<std::string> as_text() const;
};

/// Checks built commands one by one, and against those before them in the plan.
class Review {
public:
    /// `now` is when the plan will be sent. An empty key leaves signatures unchecked.
    Review(cts1::Catalogue& catalogue, Bytes key, Millis now)
        : catalogue_(catalogue), key_(std::move(key)), now_(now), repeats_(now) {}

    /// The hazards that `consent` covers then draw no warning. It must outlive the review.
    void allow(Consent& consent) { consent_ = &consent; }

    /// Fills in the finding for a line that is a packed command, and returns the bytes that it takes on the air.
    using PackedCheck = std::function<std::optional<std::size_t>(std::string_view, Finding&)>;
    void check_packed_with(PackedCheck check) { check_packed_ = std::move(check); }
    void set_gap(Millis gap) { pacer_ = Pacer(gap); }

    [[nodiscard]] Finding check(std::string_view text, std::size_t line);

    /// Counts, air time, and the time that default pacing takes.
    [[nodiscard]] std::string summary() const;
    [[nodiscard]] std::size_t errors() const { return errors_; }
    [[nodiscard]] std::size_t warnings() const { return warnings_; }

private:
    void check_text(std::string_view text, Finding& finding);
    void check_alone(std::string_view text, Finding& finding) const;
    void check_signature(std::string_view text, Finding& finding) const;
    void check_times(Finding& finding);
    void check_in_plan(std::string_view text, Finding& finding);

    cts1::Catalogue& catalogue_;
    Bytes key_;
    Millis now_;
    /// The first line with each tssent, and a hash of its text.
    std::unordered_map<std::uint64_t, std::pair<std::size_t, std::size_t>> tssents_;
    std::size_t commands_ = 0;
    std::size_t scheduled_ = 0;
    std::size_t errors_ = 0;
    std::size_t warnings_ = 0;
    Millis air_time_ = 0;
    Pacer pacer_;
    Millis paced_time_ = 0;
    Consent* consent_ = nullptr;
    Repeats repeats_;
    PackedCheck check_packed_;
};

}  // namespace groundpipe::pass
