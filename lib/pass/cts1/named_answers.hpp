// The debug UART shows a command's name with its answer, and no tssent. Answers come in the order of the commands,
// however late, so they are given out only once there is one for every command of that name that is owed one.
#pragma once

#include <map>

#include "pass/send/confirmation.hpp"

namespace groundpipe::pass {

class NamedAnswers {
public:
    /// A command has gone out. If `runs_again`, a further attempt draws a further answer.
    void expect(const std::string& id, const std::string& name, bool runs_again);
    /// The latest attempt never left.
    void withdraw_latest();
    /// The command was answered by other means.
    void answered(const std::string& id);

    [[nodiscard]] bool expects(const std::string& name) const;
    [[nodiscard]] std::vector<Proof> take(const std::string& name, unsigned code, std::string_view text);

private:
    struct Debt {
        std::string id;
        std::string name;
        /// The numbers of its first and latest attempts, among all.
        std::uint64_t first = 0;
        std::uint64_t latest = 0;
    };

    void forget_through(std::uint64_t attempt);

    std::vector<Debt> debts_;
    std::map<std::string, std::vector<Proof>> held_;
    std::uint64_t attempts_ = 0;
};

}  // namespace groundpipe::pass
