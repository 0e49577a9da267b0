// The next passes for groundpipe-auto. What is wrong with the elements is a notice, and not the end of the run.
#pragma once

#include "cli/sky.hpp"
#include "orbit/track.hpp"
#include "pass/auto/notices.hpp"

namespace groundpipe::cli {

class Horizon {
public:
    /// The last elements that were good are kept in `dir`. Throws UsageError for a faulty setting.
    Horizon(const Settings& settings, const std::string& dir, Millis now);

    [[nodiscard]] const std::vector<pass::Prediction>& passes() const { return passes_; }
    [[nodiscard]] const std::vector<pass::Notice>& troubles() const { return troubles_; }
    /// Whether the elements, or the station, keep any pass from being flown.
    [[nodiscard]] bool is_blind() const { return passes_.empty(); }
    /// Of one of those passes.
    [[nodiscard]] orbit::Track track_of(const orbit::Pass& pass) const;

    /// Makes these elements the spare, if they were good. Throws IoError.
    void keep_spare() const;

private:
    void load();
    void take(std::string content, const std::string& name);
    void predict(Millis now);
    void add_trouble(std::string key, Exit code, std::string text, std::string advice);

    Sky sky_;
    std::string spare_;
    std::string content_;
    std::optional<orbit::Satellite> satellite_;
    std::vector<pass::Prediction> passes_;
    std::vector<pass::Notice> troubles_;
};

}  // namespace groundpipe::cli
