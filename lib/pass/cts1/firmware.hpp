// Recognises the firmware in orbit when the options do not name it. Under it, a repeat is safe only behind the
// guard.
#pragma once

#include "cts1/record.hpp"
#include "pass/send/job.hpp"
#include "pass/send/options.hpp"
#include "pass/send/repeat_policy.hpp"

namespace groundpipe::pass {

class Firmware {
public:
    Firmware(const SendOptions& options, const Ledger& ledger, RepeatPolicy& policy);

    void examine(const Message& message);
    void examine(const cts1::Record& record);
    void examine(const Run& earlier);

    void repeating(const Job& job);
    /// The satellite dropped a repeat, so none has run twice.
    void repeat_dropped() { drops_repeats_ = true; }

    [[nodiscard]] std::string mission() const;
    /// Whether it was repeated with no guard before the flight firmware showed.
    [[nodiscard]] bool may_have_run_twice(const Job& job) const;
    /// `any_withheld` says that some attempt was not made.
    [[nodiscard]] std::optional<std::string> warning(bool any_withheld) const;

private:
    void recognise(std::string_view sign);

    const SendOptions& options_;
    RepeatPolicy& policy_;
    /// What gave it away.
    std::string_view sign_;
    std::unordered_set<std::string> unguarded_repeats_;
    bool unguarded_copies_ = false;
    bool drops_repeats_ = false;
};

}  // namespace groundpipe::pass
