// Follows the flight computer's guard through a plan, to tell which copies of a command it would run again.
#pragma once

#include <unordered_map>

#include "base/time.hpp"
#include "cts1/command.hpp"

namespace groundpipe::pass {

class Repeats {
public:
    /// `now` is when the plan will be sent.
    explicit Repeats(Millis now) : now_(now) {}

    /// Takes the next command. Returns a warning if it is a copy that the satellite would not drop.
    [[nodiscard]] std::optional<std::string> take(const cts1::Command& command, std::size_t line);

private:
    struct Sighting {
        std::size_t line;
        /// How many tssents the satellite had taken before this one.
        std::size_t index;
    };

    [[nodiscard]] std::optional<std::string> why_not_dropped(const Sighting& earlier) const;
    void run(const cts1::Command& command, std::size_t line);

    Millis now_;
    std::unordered_map<std::uint64_t, Sighting> seen_;
    std::size_t taken_ = 0;
    std::size_t taken_at_restart_ = 0;
    std::size_t restart_line_ = 0;
    bool guard_on_ = false;
};

}  // namespace groundpipe::pass
