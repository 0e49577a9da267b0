// Follows a counter in telemetry, and says whose command each rise was.
#pragma once

#include "missions/expectation.hpp"

namespace groundpipe::pass {

/// What a sign in telemetry would mean for a command.
enum class Meaning { nothing, ok, failed };

class Counter {
public:
    /// An attempt that may yet raise the counter, by one.
    struct Claim {
        std::string id;
        Meaning meaning = Meaning::nothing;
        Millis expires = 0;
    };

    struct Reading {
        /// Such as "BUS HK ACCEPTED rose from 3 to 4"; empty if it did not rise.
        std::string rise;
        /// Whether any attempt could have caused that.
        bool is_explained = false;
        /// Whether it is more than all of them together could have.
        bool is_too_large = false;
        /// The commands that must have, and those that may have.
        std::vector<Claim> proven;
        std::vector<Claim> possible;
    };

    /// `settling` is how long a value that has fallen is distrusted.
    Counter(missions::Expectation condition, Millis settling)
        : condition_(std::move(condition)), settling_(settling) {}

    [[nodiscard]] const missions::Expectation& condition() const { return condition_; }
    [[nodiscard]] bool has_value() const { return !value_.is_null(); }
    /// Whether its value is fresh, and no command but this one can still raise it.
    [[nodiscard]] bool is_clear_for(const std::string& id, Millis now) const;

    /// Also forgets the claims that a packet has outlived.
    void claim(Claim claim);
    /// The command's claims end by then.
    void limit(const std::string& id, Millis expires);
    void release(const std::string& id);

    [[nodiscard]] Reading read(ByteView packet, Millis now);

private:
    [[nodiscard]] dictionary::Value value_in(ByteView packet) const;
    /// By how much it has risen, or -1 if it has fallen.
    [[nodiscard]] dictionary::Integer step_to(const dictionary::Value& value) const;
    [[nodiscard]] bool is_believable(const dictionary::Value& value, Millis now) const;
    void share_out(Reading& reading);

    missions::Expectation condition_;
    Millis settling_;
    dictionary::Value value_;
    Millis read_at_ = 0;
    std::vector<Claim> claims_;
    /// Of the rises since the oldest claim.
    std::size_t risen_ = 0;
    dictionary::Value before_fall_;
    bool fell_to_zero_ = false;
    Millis steady_from_ = 0;
};

/// How the journal's text shows that a counter answered a command.
inline constexpr std::string_view rise_words = " rose from ";

}  // namespace groundpipe::pass
